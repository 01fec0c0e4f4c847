package dev.sigscan.daemon.internal.standin;

import java.io.IOException;
import java.io.InputStream;

/** Standard input, output and error of a command. The caller escapes what is untrusted. */
public interface Console {
  InputStream in();

  /** Writes a line to standard output. */
  void print(String line) throws IOException;

  /** Writes a line to standard error. */
  void note(String line);

  /** Sounds the terminal's bell. */
  void ring();
}
