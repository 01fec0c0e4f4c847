package dev.sigscan.daemon.internal.service.worker;

import org.jspecify.annotations.Nullable;

/** Work that is one task, whose end nobody waits for. */
public final class SingleTask implements TaskSource {
  private @Nullable Runnable task;

  public SingleTask(Runnable task) {
    this.task = task;
  }

  @Override
  public boolean isReady() {
    return true;
  }

  @Override
  public @Nullable Task next() {
    Runnable given = task;
    task = null;
    return given == null ? null : given::run;
  }

  @Override
  public void end(EndReason ending) {}
}
