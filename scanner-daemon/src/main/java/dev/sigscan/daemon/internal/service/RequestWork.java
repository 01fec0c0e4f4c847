package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;
import dev.sigscan.daemon.internal.files.FileReport;

/** The work of one client request: it keeps pace with its sink, and releases what it holds. */
abstract class RequestWork<R> implements Work {
  private final ReportSink<R> sink;
  private final Runnable release;
  private ScanObserver observer = ScanObserver.NONE;

  RequestWork(ReportSink<R> sink, Runnable release) {
    this.sink = sink;
    this.release = release;
  }

  /** Call it before the work is submitted. */
  final void observeWith(ScanObserver observer) {
    this.observer = observer;
  }

  /** Hands over a report, unless the request has been cancelled meanwhile. */
  final void deliver(R report, long startedAt) {
    if (!Thread.currentThread().isInterrupted()) {
      observer.requested(
          report instanceof FileReport file ? file.report() : (Report) report, startedAt);
      sink.accept(report);
    }
  }

  /** Closes the files that the request holds open. */
  abstract void close();

  @Override
  public final boolean isReady() {
    return sink.hasRoom();
  }

  @Override
  public final void end(Ending ending) {
    close();
    release.run();
    sink.end(ending);
  }
}
