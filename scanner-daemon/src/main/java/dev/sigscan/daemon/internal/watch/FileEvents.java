package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.Inotify;
import java.nio.file.Path;
import java.util.Objects;

/** Decides when a file that brought an event is scanned. It never waits for room. */
final class FileEvents {
  private final Parts parts;
  private final Sweeper sweeper;

  FileEvents(Parts parts, Sweeper sweeper) {
    this.parts = parts;
    this.sweeper = sweeper;
  }

  void handle(Path file, Inotify.Notice notice) {
    if (!parts.roots().wantsFile(file)) {
      return;
    }
    if (notice.has(Inotify.DELETE | Inotify.MOVED_FROM)) {
      parts.restless().remove(file);
      parts.seen().forget(file);
    } else if (notice.has(Inotify.CLOSE_WRITE | Inotify.MOVED_TO)) {
      parts.restless().remove(file);
      enqueue(file, notice.has(Inotify.CLOSE_WRITE) ? Urge.WRITTEN : Urge.CHECK);
    } else {
      // No close need follow: not for a hard link, a truncation by name or a change of mode.
      Urge urge = notice.has(Inotify.MODIFY) ? Urge.WRITTEN : Urge.CHECK;
      parts.restless().touch(file, urge, System.nanoTime());
    }
  }

  /** Queues the files that have come to rest without being closed. */
  void releaseRested() {
    parts.restless().takeDue(System.nanoTime()).forEach(this::enqueue);
  }

  private void enqueue(Path file, Urge urge) {
    if (parts.pending().size() < parts.tuning().maxPending()) {
      parts.pending().add(file, urge);
      return;
    }
    if (urge != Urge.CHECK) {
      parts.seen().forget(file);
    }
    sweeper.add(Objects.requireNonNull(file.getParent()));
  }
}
