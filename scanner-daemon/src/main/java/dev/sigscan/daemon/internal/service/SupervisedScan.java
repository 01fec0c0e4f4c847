package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;
import dev.sigscan.internal.scan.ScanProgress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A scan on one thread, which another thread waits for and may stop. */
final class SupervisedScan implements Runnable {
  static final String THREAD_NAME = "scan-content";

  /** Without the workers' prefix, so that the health check does not take a loop for progress. */
  private static final String LOST_THREAD_NAME = "lost-scan";

  private final Supplier<Report> scan;
  private final ScanProgress progress;
  private final ScanSupervisor.Listener listener;
  private final CountDownLatch ended = new CountDownLatch(1);

  /** Set only while the scan runs, so that no interrupt reaches the thread's next scan. */
  private @Nullable Thread thread;

  private boolean stopped;
  private boolean lost;

  // The latch publishes these.
  private @Nullable Report report;
  private @Nullable Throwable failure;

  SupervisedScan(Supplier<Report> scan, ScanProgress progress, ScanSupervisor.Listener listener) {
    this.scan = scan;
    this.progress = progress;
    this.listener = listener;
  }

  @Override
  public void run() {
    try {
      if (begin()) {
        report = progress.follow(scan);
      }
    } catch (RuntimeException | Error e) {
      failure = e;
    } finally {
      end();
    }
  }

  /** Returns whether the scan has ended. */
  boolean awaitEnd(Duration patience) throws InterruptedException {
    return ended.await(TimeUnit.NANOSECONDS.convert(patience), TimeUnit.NANOSECONDS);
  }

  /** What a scan that has ended by itself returned or threw. */
  Report result() {
    if (failure instanceof RuntimeException exception) {
      throw exception;
    } else if (failure instanceof Error error) {
      throw error;
    }
    return Objects.requireNonNull(report);
  }

  /** Interrupts the scan and waits for its end. Returns false if its thread is lost. */
  boolean stop(Duration patience) {
    progress.abandon();
    interrupt();
    try {
      awaitEnd(patience);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return !loseIfRunning();
  }

  private synchronized boolean begin() {
    thread = Thread.currentThread();
    return !stopped;
  }

  private synchronized void interrupt() {
    stopped = true;
    if (thread != null) {
      thread.interrupt();
    }
  }

  private synchronized boolean loseIfRunning() {
    if (thread != null) {
      lost = true;
      thread.setName(LOST_THREAD_NAME);
      listener.lost(progress.path(), thread.getStackTrace());
    }
    return lost;
  }

  private synchronized void end() {
    thread = null;
    Thread.interrupted();
    ended.countDown();
    if (lost) {
      Thread.currentThread().setName(THREAD_NAME);
      listener.returned(progress.path());
    }
  }
}
