package dev.sigscan.daemon.internal.watch;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;

/** The files that wait for a scan: oldest first, each once, and no more than a fixed number. */
final class PendingFiles {
  private final int capacity;
  private final Set<Path> files = new LinkedHashSet<>();

  PendingFiles(int capacity) {
    this.capacity = capacity;
  }

  /** Waits for room. Meanwhile events queue in the kernel, which says so if it has to drop any. */
  synchronized void add(Path file) throws InterruptedException {
    while (files.size() >= capacity) {
      wait();
    }
    files.add(file);
  }

  /** Takes the oldest file, which must exist. A later change to it queues it again. */
  synchronized Path remove() {
    Iterator<Path> oldest = files.iterator();
    Path file = oldest.next();
    oldest.remove();
    notifyAll();
    return file;
  }

  synchronized int size() {
    return files.size();
  }
}
