package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.FolderReader;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Goes through all folders now and then, for what brings no event: a file that got another name, a
 * write by another name than the watched one, and a folder that was mounted over.
 */
final class PeriodicTreeWalk {
  /** The pause is at least this multiple of a walk's length, which bounds its share of a core. */
  private static final int PAUSE_FACTOR = 20;

  private final WatchContext context;
  private final WatchedTrees trees;
  private long lastStart = System.nanoTime();
  private long lastStartByClock = FolderPoller.clockNanos();
  private long lastEnd = lastStart;

  /** Files that changed before this is made are left to the first sweep. */
  PeriodicTreeWalk(WatchContext context, WatchedTrees trees) {
    this.context = context;
    this.trees = trees;
  }

  void walkIfDue() throws InterruptedException {
    long start = System.nanoTime();
    long pause = start - lastEnd;
    if (pause < PAUSE_FACTOR * (lastEnd - lastStart)
        || !(context.linked().takeSearchWanted()
            || pause >= context.tuning().walkPause().toNanos())) {
      return;
    }
    long startByClock = FolderPoller.clockNanos();
    // The two differ if the clock was set in between.
    long since = Math.min(lastStartByClock, startByClock - (start - lastStart));
    for (Path folder : context.table().all()) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      visit(folder, since - FolderPoller.TIME_GRAIN_NANOS);
    }
    lastStart = start;
    lastStartByClock = startByClock;
    lastEnd = System.nanoTime();
  }

  private void visit(Path folder, long since) throws InterruptedException {
    try (FolderReader entries = new FolderReader(folder)) {
      for (FolderReader.Entry entry; (entry = entries.next()) != null; ) {
        if (entry.isFolder()) {
          trees.followIfUnknown(entry.path());
        } else {
          visitFile(entry.path(), since);
        }
      }
    } catch (IOException e) {
      // A sweep reports what cannot be read; each walk would repeat that.
    }
  }

  private void visitFile(Path file, long since) throws IOException {
    FileStatus status = context.statusOfWanted(file);
    if (status == null) {
      return;
    }
    context.linked().note(file, status);
    // No verdict is remembered for a time in the future, so each walk would bring another scan.
    if (status.changedNanos() >= since
        && status.changedNanos() <= FolderPoller.clockNanos() + FolderPoller.TIME_GRAIN_NANOS
        && !context.seen().decide(file, status, context.database()).skip()) {
      context.debouncer().addIfAbsent(file, System.nanoTime());
    }
  }
}
