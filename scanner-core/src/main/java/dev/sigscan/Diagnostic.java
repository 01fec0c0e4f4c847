package dev.sigscan;

/** A signature, or a whole signature file, that was skipped because it is faulty. */
public interface Diagnostic {
  /** The file's path. */
  String file();

  /** The line, from 1; 0 when the whole file is meant. */
  int line();

  /** The column, from 1; 0 when the whole line is meant. */
  int column();

  /** The reason. It may quote untrusted text. */
  String message();
}
