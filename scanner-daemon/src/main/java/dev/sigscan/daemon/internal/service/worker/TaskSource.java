package dev.sigscan.daemon.internal.service.worker;

import org.jspecify.annotations.Nullable;

/**
 * A source of tasks, each about one file long. Workers pull from it, so a source that is not ready
 * holds neither a worker nor a backlog.
 */
public interface TaskSource {
  /**
   * Whether {@link #next()} may be called. It runs under the pool's lock, so it must be quick.
   * After it has said no, the source rests until {@link WorkerPool.Job#wake()}.
   */
  boolean isReady();

  /** The next task, or null at the end. One worker calls it at a time; it may use the disk. */
  @Nullable Task next();

  /** Called once, when no task is running and none will start. It may use the disk. */
  void end(EndReason ending);

  /** Runs on a worker, beside other tasks of the same source. Cancelling interrupts it. */
  interface Task {
    void run();
  }
}
