package dev.sigscan.daemon.internal.watch;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The files that wait for a scan: oldest first, and each once. A file is never given to two workers
 * at a time, so its last report is that of its last content.
 */
final class PendingFiles {
  /** {@code queuedAt} is a {@link System#nanoTime()}; {@code onDone} runs after the scan. */
  record Pending(Path file, ScanPriority priority, long queuedAt, List<Runnable> onDone) {
    private Pending merge(Pending later) {
      List<Runnable> both = Stream.concat(onDone.stream(), later.onDone.stream()).toList();
      return new Pending(file, priority.max(later.priority), queuedAt, both);
    }
  }

  private final Map<Path, Pending> waiting = new LinkedHashMap<>();
  private final Set<Path> running = new HashSet<>();
  private final Map<Path, Pending> afterRunning = new HashMap<>();
  private volatile Runnable onWaiting = () -> {};

  /** Sets what to run when a file has begun to wait. */
  void onWaiting(Runnable action) {
    onWaiting = action;
  }

  void add(Path file, ScanPriority priority, Runnable... onDone) {
    Pending pending = new Pending(file, priority, System.nanoTime(), List.of(onDone));
    synchronized (this) {
      (running.contains(file) ? afterRunning : waiting).merge(file, pending, Pending::merge);
    }
    onWaiting.run();
  }

  synchronized boolean hasWaiting() {
    return !waiting.isEmpty();
  }

  /** Takes the oldest file, which must exist. Call {@link #finish} after its scan. */
  synchronized Pending take() {
    Iterator<Pending> oldest = waiting.values().iterator();
    Pending pending = oldest.next();
    oldest.remove();
    running.add(pending.file());
    return pending;
  }

  void finish(Pending pending) {
    Pending again;
    synchronized (this) {
      running.remove(pending.file());
      again = afterRunning.remove(pending.file());
      if (again != null) {
        waiting.put(again.file(), again);
      }
    }
    pending.onDone().forEach(Runnable::run);
    if (again != null) {
      onWaiting.run();
    }
  }

  /** The files that wait or are being scanned. */
  synchronized int size() {
    return waiting.size() + running.size() + afterRunning.size();
  }
}
