package dev.sigscan.daemon.internal.service;

/** Why a piece of work ended. */
public enum Ending {
  COMPLETED,
  CANCELLED,
  SHUTTING_DOWN,
  /** A task threw; the log has the cause. */
  FAILED
}
