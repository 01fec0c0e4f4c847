package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.Inotify;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Handles the inotify events about files: it queues a file for a scan at once, or once the writes
 * to it pause. It never blocks; if the queue is full, the file's folder is queued instead.
 */
final class FileEventHandler {
  private final WatchContext context;
  private final FolderSweeper sweeper;

  FileEventHandler(WatchContext context, FolderSweeper sweeper) {
    this.context = context;
    this.sweeper = sweeper;
  }

  void handle(Path file, Inotify.InotifyEvent event) {
    if (!context.roots().wantsFile(file)) {
      return;
    }
    if (event.has(Inotify.DELETE | Inotify.MOVED_FROM)) {
      context.debouncer().remove(file);
      context.seen().forget(file);
    } else if (event.has(Inotify.CLOSE_WRITE | Inotify.MOVED_TO)) {
      context.debouncer().remove(file);
      enqueue(file, event.has(Inotify.CLOSE_WRITE) ? ScanPriority.WRITTEN : ScanPriority.CHECK);
    } else {
      // No close need follow: not for a hard link, a truncation by name or a change of mode.
      ScanPriority priority = event.has(Inotify.MODIFY) ? ScanPriority.WRITTEN : ScanPriority.CHECK;
      context.debouncer().touch(file, priority, System.nanoTime());
    }
  }

  /** Queues the files that are still open, but have not been written to for a while. */
  void queueDebounced() {
    context.debouncer().takeDue(System.nanoTime()).forEach(this::enqueue);
  }

  private void enqueue(Path file, ScanPriority priority) {
    if (context.pending().size() < context.tuning().maxPending()) {
      context.pending().add(file, priority);
      return;
    }
    if (priority != ScanPriority.CHECK) {
      context.seen().forget(file);
    }
    sweeper.add(Objects.requireNonNull(file.getParent()));
  }
}
