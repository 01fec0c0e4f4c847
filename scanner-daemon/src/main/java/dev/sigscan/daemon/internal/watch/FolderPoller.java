package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.FolderReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/**
 * Polls folders for the changes that bring no inotify event. It keeps one number for each folder, a
 * digest of its files' names, sizes and times, and has the folder's files checked when that
 * changes.
 */
final class FolderPoller {
  /** A pause is this multiple of the time that a round took, which bounds its share of a core. */
  private static final int POLL_PAUSE_FACTOR = 10;

  /** The coarsest file times, FAT's. A second change within this time may leave them the same. */
  static final long TIME_GRAIN_NANOS = 2_000_000_000L;

  private record Digest(long value, boolean settled) {}

  private final WatchContext context;
  private final WatchedTrees trees;
  private final FolderSweeper sweeper;
  private final PeriodicTreeWalk walk;
  private Map<Path, Digest> digests = new HashMap<>();
  private long pauseNanos;

  FolderPoller(WatchContext context, WatchedTrees trees, FolderSweeper sweeper) {
    this.context = context;
    this.trees = trees;
    this.sweeper = sweeper;
    this.walk = new PeriodicTreeWalk(context, trees);
  }

  /** The present time, in the unit of a file's times. */
  static long clockNanos() {
    return TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
  }

  /** Pauses, then looks at every folder that needs it. */
  void pollOnce() throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep(Math.max(pauseNanos, context.tuning().pollPause().toNanos()));
    walk.walkIfDue();
    long start = System.nanoTime();
    trees.retryUnwatched();
    context
        .recent()
        .poll()
        .forEach(file -> context.debouncer().addIfAbsent(file, System.nanoTime()));
    Map<Path, Digest> found = new HashMap<>();
    for (Path folder : context.table().polled()) {
      if (trees.watch(folder)) {
        found.put(folder, compare(folder, digest(folder, true)));
      }
    }
    for (Path folder : context.linked().all()) {
      if (!found.containsKey(folder)) {
        // The digest notes it again if it still holds such a file.
        context.linked().remove(folder);
        if (context.table().isKnown(folder)) {
          found.put(folder, compare(folder, digest(folder, false)));
        }
      }
    }
    digests = found;
    pauseNanos = POLL_PAUSE_FACTOR * (System.nanoTime() - start);
  }

  private Digest compare(Path folder, Digest now) {
    Digest before = digests.get(folder);
    // A digest that has just settled differs too, which brings one last sweep.
    if (!now.equals(before)) {
      sweeper.add(folder);
    }
    return now;
  }

  private Digest digest(Path folder, boolean followSubfolders) throws InterruptedException {
    long now = clockNanos();
    long sum = 0;
    boolean settled = true;
    try (FolderReader entries = new FolderReader(folder)) {
      for (FolderReader.Entry entry; (entry = entries.next()) != null; ) {
        if (entry.isFolder() && followSubfolders) {
          trees.follow(entry.path());
        }
        FileStatus status = entry.isFolder() ? null : context.statusOfWanted(entry.path());
        if (status != null) {
          context.linked().note(entry.path(), status);
          sum += hash(entry.path(), status);
          settled &= Math.abs(now - status.changedNanos()) > TIME_GRAIN_NANOS;
        }
      }
    } catch (IOException e) {
      // One sweep follows from the changed digest, and reports the cause.
      return new Digest(-1, true);
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    return new Digest(sum, settled);
  }

  private static long hash(Path file, FileStatus status) {
    long hash = file.hashCode();
    for (long field :
        new long[] {status.inode(), status.size(), status.modifiedNanos(), status.changedNanos()}) {
      hash = new SplittableRandom(hash ^ field).nextLong();
    }
    return hash;
  }
}
