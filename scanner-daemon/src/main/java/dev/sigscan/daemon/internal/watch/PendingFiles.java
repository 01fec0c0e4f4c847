package dev.sigscan.daemon.internal.watch;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The files that wait for a scan: oldest first, each once, and no more than a fixed number. */
final class PendingFiles {
  /** {@code queuedAt} is a {@link System#nanoTime()}. */
  record Pending(Path file, long queuedAt) {}

  private final int capacity;
  private final Map<Path, Pending> files = new LinkedHashMap<>();

  PendingFiles(int capacity) {
    this.capacity = capacity;
  }

  /** Waits for room. Meanwhile events queue in the kernel, which says so if it has to drop any. */
  synchronized void add(Path file) throws InterruptedException {
    while (files.size() >= capacity) {
      wait();
    }
    files.putIfAbsent(file, new Pending(file, System.nanoTime()));
  }

  /** Takes the oldest file, which must exist. A later change to it queues it again. */
  synchronized Pending remove() {
    Iterator<Pending> oldest = files.values().iterator();
    Pending file = oldest.next();
    oldest.remove();
    notifyAll();
    return file;
  }

  synchronized int size() {
    return files.size();
  }
}
