package dev.sigscan.daemon.internal.service.worker;

import java.util.concurrent.ThreadFactory;

/** Makes the daemon's background threads. */
public final class Threads {
  private Threads() {}

  /** Daemon threads, so that one stuck on a dead file system cannot keep the process alive. */
  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
