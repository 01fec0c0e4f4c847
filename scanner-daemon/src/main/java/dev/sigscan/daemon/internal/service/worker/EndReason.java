package dev.sigscan.daemon.internal.service.worker;

/** Why a piece of work ended. */
public enum EndReason {
  COMPLETED,
  CANCELLED,
  SHUTTING_DOWN,
  /** A task threw; the log has the cause. */
  FAILED
}
