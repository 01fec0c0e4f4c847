package dev.sigscan.daemon.internal.service.worker;

import dev.sigscan.Report;
import dev.sigscan.daemon.internal.files.ScanRunner;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers every scan, even one that is stuck in a loop which ignores interrupts.
 *
 * <p>Java cannot end such a thread. A watchdog gives it up as lost, and passes the report of what
 * had been found to someone else, who must answer in its place.
 */
public final class ScanSupervisor implements ScanRunner {
  private static final Logger LOG = LoggerFactory.getLogger(ScanSupervisor.class);

  /** How long a scan may overrun its deadline. It then has half as long to heed an interrupt. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private static final int CHECKS_PER_GRACE = 4;

  /** What a helper gives in place of a report. */
  private static final Report UNUSED = Report.error("", ScanRunner.STUCK);

  /** Told of threads that are lost. {@code path} is empty for content without a name. */
  interface Listener {
    /** The scan ignored its interrupt; {@code stack} tells where it is. */
    default void lost(String path, StackTraceElement[] stack) {}

    /** A scan that was lost has ended after all. Its result is dropped. */
    default void returned(String path) {}
  }

  private final Duration grace;
  private final Listener listener;
  private final Set<SupervisedScan> running = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean watching = new AtomicBoolean();

  /** Grows when a thread is lost. Idle threads exit, so it needs no shutdown. */
  private final Executor threads = Executors.newCachedThreadPool(Threads.named("scan-content"));

  /** A supervisor that tells nobody of the threads it loses. */
  public ScanSupervisor() {
    this(new Listener() {});
  }

  public ScanSupervisor(Listener listener) {
    this(listener, GRACE);
  }

  ScanSupervisor(Listener listener, Duration grace) {
    this.listener = listener;
    this.grace = grace;
  }

  /**
   * Runs scans on the caller's own thread, which saves two thread switches for each file.
   *
   * @param rescue takes the report if the thread is lost, and must not block. Should the scan end
   *     after that, the runner throws {@link LostThreadException}, so nothing is answered twice.
   */
  public ScanRunner onThisThread(Consumer<Report> rescue) {
    return scan -> supervise(new SupervisedScan(scan, listener, rescue));
  }

  /**
   * Runs a task that a scan gave to its helpers, under that scan's deadline. The scan is answered
   * on its own thread, so a helper that is lost only needs replacing.
   *
   * @param replace is called if this thread is lost, and must not block
   * @throws LostThreadException if the task ends after that
   */
  void help(Runnable task, Runnable replace) {
    onThisThread(stuck -> replace.run())
        .run(
            () -> {
              task.run();
              return UNUSED;
            });
  }

  /**
   * Runs the scan on a second thread, for callers that need their file after it. An interrupt of
   * the caller cancels the scan, and stays set. What the scan throws is thrown.
   */
  @Override
  public Report run(Supplier<Report> scan) {
    CompletableFuture<Report> answer = new CompletableFuture<>();
    SupervisedScan supervised = new SupervisedScan(scan, listener, answer::complete);
    threads.execute(
        () -> {
          try {
            answer.complete(supervise(supervised));
          } catch (LostThreadException e) {
            LOG.debug("The watchdog has answered already", e);
          } catch (RuntimeException | Error e) {
            answer.completeExceptionally(e);
          }
        });
    try {
      return answer.get();
    } catch (InterruptedException e) {
      supervised.stop();
      answer.exceptionally(failure -> supervised.cancelled()).join();
      Thread.currentThread().interrupt();
      return supervised.cancelled();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) Objects.requireNonNull(e.getCause());
    }
  }

  private Report supervise(SupervisedScan scan) {
    running.add(scan);
    try {
      if (!watching.get() && watching.compareAndSet(false, true)) {
        startWatchdog();
      }
      return scan.run();
    } finally {
      running.remove(scan);
    }
  }

  private void startWatchdog() {
    try {
      Threads.named("deadlines").newThread(this::watch).start();
    } catch (OutOfMemoryError e) {
      watching.set(false);
      throw e;
    }
  }

  /** Ends when no scan runs, so that an idle process does not wake. */
  private void watch() {
    do {
      LockSupport.parkNanos(grace.dividedBy(CHECKS_PER_GRACE).toNanos());
      try {
        running.removeIf(scan -> scan.isGivenUp(grace));
      } catch (RuntimeException | Error e) {
        LOG.error("The deadlines of scans could not be checked", e);
      }
    } while (!running.isEmpty() || resumesWatching());
  }

  /** A scan may have begun while the flag was still set. */
  private boolean resumesWatching() {
    watching.set(false);
    return !running.isEmpty() && watching.compareAndSet(false, true);
  }
}
