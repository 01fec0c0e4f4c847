package dev.sigscan.daemon.internal.service;

import dev.sigscan.daemon.internal.service.worker.EndReason;

/** Where the reports of one request go. Workers call it, several at a time. */
public interface ReportSink<R> {
  /** Whether more reports are welcome. Once that turns true again, wake the request's job. */
  boolean hasRoom();

  /** Takes a report without blocking, even when there is no room. */
  void accept(R report);

  /** Called once, after the last report. */
  void end(EndReason ending);
}
