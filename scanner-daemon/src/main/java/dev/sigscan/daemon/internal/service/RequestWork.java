package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;
import dev.sigscan.daemon.internal.files.FileReport;
import java.util.function.Supplier;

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

  /** A task that hands over the report of {@code scan}, unless it is cancelled meanwhile. */
  final Task reporting(Supplier<R> scan) {
    return () -> {
      long startedAt = System.nanoTime();
      R report = scan.get();
      if (!Thread.currentThread().isInterrupted()) {
        observer.requested(
            report instanceof FileReport file ? file.report() : (Report) report, startedAt);
        sink.accept(report);
      }
    };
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
