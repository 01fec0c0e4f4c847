package dev.sigscan.internal.signature.parse;

import java.io.IOException;
import java.io.InputStream;

/** Reads one kind of signature file. */
@FunctionalInterface
public interface SignatureFormat {
  /** Reports faults in the text to the sink, and throws only if the stream itself fails. */
  void read(InputStream in, SignatureSink sink) throws IOException;
}
