package dev.sigscan.daemon.internal.service;

/** The work of one client request: it keeps pace with its sink, and releases what it holds. */
abstract class RequestWork<R> implements Work {
  private final ReportSink<R> sink;
  private final Runnable release;

  RequestWork(ReportSink<R> sink, Runnable release) {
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
  public final void end(Ending ending) {
    close();
    release.run();
    sink.end(ending);
  }
}
