package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;

/** Told of every scan, on the worker that ran it, so it must be quick. */
public interface ScanObserver {

  /** A client's file or stream was scanned. Times are those of {@link System#nanoTime()}. */
  default void requested(RequestedScan scan, long startedAt) {}

  /** A watched file was scanned, whose change was noticed at {@code queuedAt}. */
  default void watched(Report report, long queuedAt, long startedAt) {}

  /** A clamd client was told OK of a scan that was incomplete, as the settings demand. */
  default void answeredOk() {}
}
