package dev.sigscan.daemon.internal.protocol.http;

/** A step through a request's body, which is a row of parts. */
@SuppressWarnings("ArrayRecordComponent") // Handed on, and never compared.
sealed interface Piece {
  /** A part begins. */
  record Start(byte[] name, boolean isFileName) implements Piece {}

  record Bytes(byte[] bytes) implements Piece {}

  /** The part is whole. */
  record End() implements Piece {}
}
