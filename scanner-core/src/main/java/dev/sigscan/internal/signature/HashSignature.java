package dev.sigscan.internal.signature;

/** A signature made of a digest and the size of what was digested. */
@SuppressWarnings("ArrayRecordComponent") // A carrier from parser to table; never compared.
public record HashSignature(String name, HashAlgorithm algorithm, byte[] digest, long size) {
  public static final long ANY_SIZE = -1;
}
