package dev.sigscan.daemon.internal.service;

import dev.sigscan.daemon.internal.service.worker.EndReason;
import dev.sigscan.daemon.internal.service.worker.TaskSource;

/** The work of one client request: it keeps pace with its sink, and releases what it holds. */
abstract class RequestTasks<R> implements TaskSource {
  private final ReportSink<R> sink;
  private final Runnable release;

  RequestTasks(ReportSink<R> sink, Runnable release) {
    this.sink = sink;
    this.release = release;
  }

  /** Closes the files that the request holds open. */
  abstract void close();

  @Override
  public final boolean isReady() {
    return sink.hasRoom();
  }

  @Override
  public final void end(EndReason ending) {
    close();
    release.run();
    sink.end(ending);
  }
}
