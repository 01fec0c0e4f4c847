package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;

/**
 * A scan that a client asked for.
 *
 * @param name the bytes of the file's path, or of the name that a stream was given; may be empty
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RequestedScan(Caller caller, Kind kind, byte[] name, Report report) {
  /** How the content reached the daemon. */
  public enum Kind {
    PATH,
    STREAM,
    DESCRIPTOR
  }
}
