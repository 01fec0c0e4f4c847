package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.FileStatus;
import dev.sigscan.daemon.internal.linux.FolderReader;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Finds the changes that bring no event. It keeps one number for each polled folder, a digest of
 * its files' names, sizes and times, and has the folder swept when that changes.
 */
final class Poller {
  /** Pauses are multiples of the time that the work took, which bounds its share of a core. */
  private static final int POLL_PAUSE_FACTOR = 10;

  private static final int SEARCH_PAUSE_FACTOR = 20;

  /** How many chances to search pass before there is a search that nobody asked for. */
  private static final int IDLE_SEARCH_TURNS = 30;

  /** The coarsest file times, FAT's. A second change within this time may leave them the same. */
  private static final long TIME_GRAIN_NANOS = 2_000_000_000L;

  private record Digest(long value, boolean settled) {}

  private final Parts parts;
  private final WatchedTrees trees;
  private final Sweeper sweeper;
  private Map<Path, Digest> digests = new HashMap<>();
  private long pauseNanos;
  private long nextSearchTurn = System.nanoTime();
  private int idleSearchTurns;

  Poller(Parts parts, WatchedTrees trees, Sweeper sweeper) {
    this.parts = parts;
    this.trees = trees;
    this.sweeper = sweeper;
  }

  /** Pauses, then looks at every folder that needs it. */
  void pollOnce() throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep(Math.max(pauseNanos, parts.tuning().pollPause().toNanos()));
    searchLinksIfDue();
    long start = System.nanoTime();
    trees.retryUnwatched();
    Map<Path, Digest> found = new HashMap<>();
    for (Path folder : parts.table().polled()) {
      if (trees.watch(folder)) {
        found.put(folder, compare(folder, digest(folder, true)));
      }
    }
    for (Path folder : parts.linked().all()) {
      if (!found.containsKey(folder)) {
        // The digest notes it again if it still holds such a file.
        parts.linked().remove(folder);
        if (parts.table().isKnown(folder)) {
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

  /** A file's folder is not told when the file gets another name, so only a search finds out. */
  private void searchLinksIfDue() throws InterruptedException {
    long start = System.nanoTime();
    if (start - nextSearchTurn < 0) {
      return;
    }
    boolean wanted = parts.linked().takeSearchWanted();
    if (wanted || ++idleSearchTurns >= IDLE_SEARCH_TURNS) {
      idleSearchTurns = 0;
      for (Path folder : parts.table().all()) {
        digest(folder, false);
      }
      long end = System.nanoTime();
      nextSearchTurn = end + SEARCH_PAUSE_FACTOR * (end - start);
    }
  }

  private Digest digest(Path folder, boolean followSubfolders) throws InterruptedException {
    long now = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    long sum = 0;
    boolean settled = true;
    try (FolderReader entries = new FolderReader(folder)) {
      for (FolderReader.Entry entry; (entry = entries.next()) != null; ) {
        if (entry.isFolder() && followSubfolders) {
          trees.follow(entry.path());
        }
        FileStatus status = entry.isFolder() ? null : statusOfWanted(entry.path());
        if (status != null) {
          parts.linked().note(entry.path(), status);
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

  private @Nullable FileStatus statusOfWanted(Path file) throws IOException {
    try {
      FileStatus status = parts.roots().wantsFile(file) ? FileStatus.of(file) : null;
      return status != null && status.isRegular() ? status : null;
    } catch (NoSuchFileException e) {
      return null;
    }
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
