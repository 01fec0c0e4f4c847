package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.internal.report.ProblemCode;
import dev.sigscan.internal.report.ScanProblem;
import dev.sigscan.internal.scan.ScanProgress;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Answers every scan, even one that is stuck in a loop which ignores interrupts.
 *
 * <p>Java cannot end such a thread. So the scan runs on a second thread while the caller waits, and
 * only that thread can be lost. The caller keeps the file, the request and the duty to reply, which
 * is why a late result cannot cause a second reply.
 */
public final class ScanSupervisor implements ScanRunner {
  /** How long a scan may overrun its deadline. It then has half as long to heed an interrupt. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private static final int CHECKS_PER_GRACE = 4;
  private static final int IDLE_SECONDS = 60;

  /** Told of threads that are lost. {@code path} is empty for content without a name. */
  interface Listener {

    /** The scan ignored its interrupt; {@code stack} tells where it is. */
    default void lost(String path, StackTraceElement[] stack) {}

    /** A scan that was lost has ended after all. Its result is dropped. */
    default void returned(String path) {}
  }

  private final Duration grace;
  private final Listener listener;

  /** Grows when a thread is lost. Idle threads exit, so it needs no shutdown. */
  private final Executor threads =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_SECONDS,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          Threads.named(SupervisedScan.THREAD_NAME));

  /** A supervisor that tells nobody of the threads it loses. */
  public ScanSupervisor() {
    this(new Listener() {});
  }

  ScanSupervisor(Listener listener) {
    this(listener, GRACE);
  }

  ScanSupervisor(Listener listener, Duration grace) {
    this.listener = listener;
    this.grace = grace;
  }

  /** An interrupt of the caller cancels the scan, and stays set. What the scan throws is thrown. */
  @Override
  public Report run(Supplier<Report> scan) {
    ScanProgress progress = new ScanProgress();
    SupervisedScan running = new SupervisedScan(scan, progress, listener);
    threads.execute(running);
    try {
      if (endsInTime(running, progress)) {
        return running.result();
      }
      return progress.late(
          running.stop(grace.dividedBy(2))
              ? ScanProblem.of(ProblemCode.TIME_LIMIT, "the scan ran past its time limit")
              : STUCK);
    } catch (InterruptedException cancelled) {
      running.stop(grace.dividedBy(2));
      Thread.currentThread().interrupt();
      return progress.cancelled();
    }
  }

  /**
   * A scan must be found late twice in a row. Otherwise a sound one would be given up when the
   * whole process resumes after having been suspended.
   */
  private boolean endsInTime(SupervisedScan running, ScanProgress progress)
      throws InterruptedException {
    boolean wasLate = false;
    while (!running.awaitEnd(grace.dividedBy(CHECKS_PER_GRACE))) {
      Duration overdue = progress.overdue();
      if (wasLate && overdue.compareTo(grace) > 0) {
        return false;
      }
      wasLate = !overdue.isZero();
    }
    return true;
  }
}
