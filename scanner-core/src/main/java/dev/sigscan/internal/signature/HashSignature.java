package dev.sigscan.internal.signature;

/** A signature made of a digest and the size of what was digested. */
@SuppressWarnings("ArrayRecordComponent") // A carrier from parser to table; never compared.
public record HashSignature(
    String name, Kind kind, HashAlgorithm algorithm, byte[] digest, long size)
    implements Signature {
  public static final long ANY_SIZE = -1;

  /** What is digested, and what a match means. */
  public enum Kind {
    FILE,
    PE_SECTION,
    PE_IMPORTS,
    /** A whole file that is known to be good. */
    ALLOWED_FILE
  }
}
