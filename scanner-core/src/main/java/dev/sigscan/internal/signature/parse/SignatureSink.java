package dev.sigscan.internal.signature.parse;

import dev.sigscan.internal.signature.Signature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Takes what a parser reads from one file. Every signature ends up in exactly one call. */
public interface SignatureSink {
  /** Says where the signature of the next call stands, and how it is written there. */
  default void at(int line, String text) {}

  /** Says which file the next calls are about, when one includes others. */
  default void inFile(String file) {}

  /** Reads a file that the present one includes. */
  default byte[] include(Path file) throws IOException {
    return readIncluded(file);
  }

  static byte[] readIncluded(Path file) throws IOException {
    int limit = 128 << 20;
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    if (!attributes.isRegularFile() || attributes.size() > limit) {
      throw new IOException("it is not a regular file of at most " + limit + " bytes");
    }
    return Files.readAllBytes(file);
  }

  void add(Signature signature);

  /** A signature that may be sound, of a kind that is not run. */
  void unsupported(String kind);

  /** A faulty signature. Lines and columns count from 1; 0 is the whole file or line. */
  void skipped(int line, int column, String reason);
}
