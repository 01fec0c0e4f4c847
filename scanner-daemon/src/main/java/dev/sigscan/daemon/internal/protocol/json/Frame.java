package dev.sigscan.daemon.internal.protocol.json;

import com.fasterxml.jackson.databind.JsonNode;

/** One decoded message from a client of the JSON protocol: a request, or what follows one. */
sealed interface Frame
    permits JsonRequest, Frame.Fault, Frame.StreamBytes, Frame.StreamEnd, Frame.InputEnd {
  /** A line that is no usable request. */
  record Fault(JsonNode id, ErrorCode code, String message) implements Frame {}

  /** Some of the bytes that follow a {@code stream} request. */
  @SuppressWarnings("ArrayRecordComponent") // Handed on once, and never compared.
  record StreamBytes(byte[] bytes) implements Frame {}

  /** All the bytes of a {@code stream} request have come. */
  record StreamEnd() implements Frame {}

  /** No frame follows: the client has finished sending, or the framing is lost. */
  record InputEnd() implements Frame {}
}
