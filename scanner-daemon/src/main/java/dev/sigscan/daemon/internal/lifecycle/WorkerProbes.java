package dev.sigscan.daemon.internal.lifecycle;

import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import dev.sigscan.daemon.internal.service.worker.ScanSupervisor;
import dev.sigscan.daemon.internal.service.worker.TaskSource;
import dev.sigscan.daemon.internal.service.worker.WorkerPool;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The liveness check's access to the scan workers: it queues a task among the scans, and measures
 * the processor time that the workers have used.
 */
final class WorkerProbes implements Executor {
  /** How {@link WorkerPool} and {@link ScanSupervisor} name the threads that are not lost. */
  private static final String WORKER_PREFIX = "scan-";

  private final ScanService service;

  WorkerProbes(ScanService service) {
    this.service = service;
  }

  /** The processor time of all workers so far, in nanoseconds. */
  static long timeUsed() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
        .filter(thread -> thread != null && thread.getThreadName().startsWith(WORKER_PREFIX))
        .mapToLong(thread -> threads.getThreadCpuTime(thread.getThreadId()))
        .sum();
  }

  @Override
  public void execute(Runnable task) {
    service.submit(
        new TaskSource() {
          @Override
          public boolean isReady() {
            return true;
          }

          @Override
          public @Nullable Task next() {
            task.run();
            return null;
          }

          @Override
          public void end(EndReason ending) {}
        });
  }
}
