package dev.sigscan.daemon.internal.service;

import org.jspecify.annotations.Nullable;

/** Work that is one task, whose end nobody waits for. */
final class SingleTask implements Work {
  private @Nullable Runnable task;

  SingleTask(Runnable task) {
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
  public void end(Ending ending) {}
}
