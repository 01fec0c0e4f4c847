package dev.sigscan.daemon.internal.protocol.http;

/** An event in the parsing of a request's body: a part starts, has some bytes, or ends. */
@SuppressWarnings("ArrayRecordComponent") // Handed on, and never compared.
sealed interface BodyEvent {
  /** A part begins. */
  record Start(byte[] name, boolean isFileName) implements BodyEvent {}

  record Bytes(byte[] bytes) implements BodyEvent {}

  /** The part is whole. */
  record End() implements BodyEvent {}
}
