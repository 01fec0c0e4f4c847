package dev.sigscan.daemon.internal.watch;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Holds back the scan of files that are being written, until the writes pause or have gone on too
 * long.
 */
final class WriteDebouncer {
  private record Activity(ScanPriority priority, long first, long last) {}

  private final WatchTuning tuning;

  /** In the order of their last activity. */
  private final Map<Path, Activity> files = new LinkedHashMap<>();

  WriteDebouncer(WatchTuning tuning) {
    this.tuning = tuning;
  }

  /** Notes activity at {@code now}, which is a {@link System#nanoTime()}. */
  synchronized void touch(Path file, ScanPriority priority, long now) {
    Activity earlier = files.remove(file);
    files.put(
        file,
        earlier == null
            ? new Activity(priority, now, now)
            : new Activity(priority.max(earlier.priority()), earlier.first(), now));
  }

  /** Adds a file that may have changed, without making one that waits already wait longer. */
  synchronized void addIfAbsent(Path file, long now) {
    files.putIfAbsent(file, new Activity(ScanPriority.CHECK, now, now));
  }

  synchronized void remove(Path file) {
    files.remove(file);
  }

  synchronized boolean contains(Path file) {
    return files.containsKey(file);
  }

  synchronized int size() {
    return files.size();
  }

  /** Removes the files that have rested or waited too long, and those beyond the bound. */
  synchronized Map<Path, ScanPriority> takeDue(long now) {
    Map<Path, ScanPriority> due = new LinkedHashMap<>();
    files.forEach(
        (file, activity) -> {
          if (now - activity.last() >= tuning.quiet().toNanos()
              || files.size() - due.size() > tuning.maxPending()) {
            due.put(file, activity.priority());
          } else if (now - activity.first() >= tuning.longestWait().toNanos()) {
            due.put(file, ScanPriority.OVERDUE);
          }
        });
    due.keySet().forEach(files::remove);
    return due;
  }
}
