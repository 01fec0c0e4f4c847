package dev.sigscan.internal.signature;

/** Takes what a parser reads from one file. Every signature ends up in exactly one call. */
public interface SignatureSink {
  /** Says where the signature of the next call stands, and how it is written there. */
  default void at(int line, String text) {}

  void add(Signature signature);

  /** A signature that may be sound, of a kind that is not run. */
  void unsupported(String kind);

  /** A faulty signature. Lines and columns count from 1; 0 is the whole file or line. */
  void skipped(int line, int column, String reason);
}
