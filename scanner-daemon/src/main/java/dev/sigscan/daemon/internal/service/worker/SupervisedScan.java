package dev.sigscan.daemon.internal.service.worker;

import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.ScanMonitor;
import dev.sigscan.daemon.internal.files.ScanRunner;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A scan on one thread, which another thread checks and may stop. */
final class SupervisedScan {
  /** Without the workers' prefix, so that the health check does not take a loop for progress. */
  private static final String LOST_THREAD_NAME = "lost-scan";

  private static final int CHECKS_TO_HEED_INTERRUPT = 2;

  private final Supplier<Report> scan;
  private final ScanMonitor monitor = new ScanMonitor();
  private final ScanSupervisor.Listener listener;
  private final Consumer<Report> rescue;

  /** Set only while the scan runs, so that no interrupt reaches the thread's next scan. */
  private @Nullable Thread thread;

  private boolean wasLate;
  private boolean stopped;
  private int checksSinceStop;
  private boolean lost;

  SupervisedScan(Supplier<Report> scan, ScanSupervisor.Listener listener, Consumer<Report> rescue) {
    this.scan = scan;
    this.listener = listener;
    this.rescue = rescue;
  }

  Report run() {
    String threadName = Thread.currentThread().getName();
    Report report;
    try {
      report = begin() ? monitor.run(scan) : cancelled();
    } catch (RuntimeException | Error e) {
      if (end(threadName)) {
        throw e;
      }
      return late();
    }
    return end(threadName) ? report : late();
  }

  Report cancelled() {
    return monitor.cancelled();
  }

  private Report late() {
    return monitor.late(Problem.of(ProblemCode.TIME_LIMIT, "the scan ran past its time limit"));
  }

  /**
   * One of the watchdog's regular checks. A scan must be found late twice in a row. Otherwise a
   * sound one would be stopped when the whole process resumes after having been suspended.
   */
  synchronized boolean isGivenUp(Duration grace) {
    if (thread == null) {
      return false;
    }
    if (!stopped) {
      Duration overdue = monitor.overdue();
      if (wasLate && overdue.compareTo(grace) > 0) {
        stop();
      }
      wasLate = !overdue.isZero();
    } else if (++checksSinceStop >= CHECKS_TO_HEED_INTERRUPT) {
      Report stuck = monitor.late(ScanRunner.STUCK);
      listener.lost(monitor.path(), thread.getStackTrace());
      thread.setName(LOST_THREAD_NAME);
      lost = true;
      rescue.accept(stuck);
    }
    return lost;
  }

  synchronized void stop() {
    if (!stopped) {
      stopped = true;
      monitor.abandon();
      if (thread != null) {
        thread.interrupt();
      }
    }
  }

  private synchronized boolean begin() {
    thread = Thread.currentThread();
    return !stopped;
  }

  /** Returns whether the scan ended by itself. */
  private synchronized boolean end(String threadName) {
    thread = null;
    if (stopped) {
      Thread.interrupted();
    }
    if (lost) {
      Thread.currentThread().setName(threadName);
      listener.returned(monitor.path());
      throw new LostThreadException();
    }
    return !stopped;
  }
}
