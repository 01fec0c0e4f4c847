package dev.sigscan.daemon.internal.protocol;

/** The user events that every connection gets, in this order, when the daemon stops. */
public enum Stopping {
  /** Refuse new requests, and close once the open ones have ended. */
  FINISH_REQUESTS,
  /** Time is up: end each open request with an error. */
  FAIL_REQUESTS
}
