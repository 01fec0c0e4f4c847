package dev.sigscan.daemon.internal.lifecycle;

import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;

/**
 * The liveness check behind systemd's watchdog. Each check hands an empty task to the socket thread
 * and to the workers, and the next one sees whether they have run it.
 */
final class LivenessCheck {
  private final Executor sockets;
  private final Executor workers;
  private final LongSupplier workerTime;
  private Future<?> socketProbe = CompletableFuture.completedFuture(true);
  private Future<?> workerProbe = CompletableFuture.completedFuture(true);
  private long lastWorkerTime;

  /** {@code workerTime} is the processor time that the workers have used so far. */
  LivenessCheck(Executor sockets, Executor workers, LongSupplier workerTime) {
    this.sockets = sockets;
    this.workers = workers;
    this.workerTime = workerTime;
  }

  /** What is wrong, if anything. Never waits. */
  synchronized Optional<String> fault() {
    if (!socketProbe.isDone()) {
      return Optional.of("the thread that serves the sockets does not respond");
    }
    socketProbe = CompletableFuture.runAsync(() -> {}, sockets);
    long before = lastWorkerTime;
    lastWorkerTime = workerTime.getAsLong();
    if (workerProbe.isDone()) {
      workerProbe = CompletableFuture.runAsync(() -> {}, workers);
    } else if (lastWorkerTime == before) {
      // Workers that are all busy with large files take no probe either, but they use time.
      return Optional.of("every worker is blocked");
    }
    return ManagementFactory.getThreadMXBean().findDeadlockedThreads() == null
        ? Optional.empty()
        : Optional.of("threads are deadlocked");
  }
}
