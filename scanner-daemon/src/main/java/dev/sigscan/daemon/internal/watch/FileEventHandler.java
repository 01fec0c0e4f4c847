package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.Inotify;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Handles the inotify events about files: it queues a file for a scan at once, or once the writes
 * to it pause. It never blocks; if the queue is full, the file's folder is queued instead.
 */
final class FileEventHandler {
  private final WatchContext parts;
  private final FolderSweeper sweeper;

  FileEventHandler(WatchContext parts, FolderSweeper sweeper) {
    this.parts = parts;
    this.sweeper = sweeper;
  }

  void handle(Path file, Inotify.InotifyEvent notice) {
    if (!parts.roots().wantsFile(file)) {
      return;
    }
    if (notice.has(Inotify.DELETE | Inotify.MOVED_FROM)) {
      parts.debouncer().remove(file);
      parts.seen().forget(file);
    } else if (notice.has(Inotify.CLOSE_WRITE | Inotify.MOVED_TO)) {
      parts.debouncer().remove(file);
      enqueue(file, notice.has(Inotify.CLOSE_WRITE) ? ScanPriority.WRITTEN : ScanPriority.CHECK);
    } else {
      // No close need follow: not for a hard link, a truncation by name or a change of mode.
      ScanPriority priority =
          notice.has(Inotify.MODIFY) ? ScanPriority.WRITTEN : ScanPriority.CHECK;
      parts.debouncer().touch(file, priority, System.nanoTime());
    }
  }

  /** Queues the files that are still open, but have not been written to for a while. */
  void queueDebounced() {
    parts.debouncer().takeDue(System.nanoTime()).forEach(this::enqueue);
  }

  private void enqueue(Path file, ScanPriority priority) {
    if (parts.pending().size() < parts.tuning().maxPending()) {
      parts.pending().add(file, priority);
      return;
    }
    if (priority != ScanPriority.CHECK) {
      parts.seen().forget(file);
    }
    sweeper.add(Objects.requireNonNull(file.getParent()));
  }
}
