package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.FileStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The files that changed lately, which are polled as well as watched.
 *
 * <p>A write brings an event for the name by which the file was opened. If the file had none
 * ({@code O_TMPFILE}) or has lost it since, a write brings no event for its present name, and its
 * status does not show that such a writer exists. {@link PeriodicTreeWalk} finds these writes too,
 * but later.
 */
final class RecentFiles {
  private static final long RECENT_NANOS = TimeUnit.MINUTES.toNanos(10);

  private final int limit;

  /** Each as it was last looked at, oldest first. */
  private final Map<Path, FileStatus> files = new LinkedHashMap<>();

  RecentFiles(int limit) {
    this.limit = limit;
  }

  /** Notes a state of a file that has a verdict or is about to get one. */
  synchronized void note(Path file, FileStatus status) {
    files.remove(file);
    if (isRecent(status)) {
      files.put(file, status);
    }
    if (files.size() > limit) {
      files.remove(files.keySet().iterator().next());
    }
  }

  /** Returns the files that have changed, and drops those that are gone or no longer recent. */
  List<Path> poll() {
    List<Path> changed = new ArrayList<>();
    copy()
        .forEach(
            (file, noted) -> {
              try {
                if (!FileStatus.of(file).isSameVersion(noted)) {
                  changed.add(file);
                  drop(file, noted);
                } else if (!isRecent(noted)) {
                  drop(file, noted);
                }
              } catch (IOException gone) {
                drop(file, noted);
              }
            });
    return changed;
  }

  private synchronized Map<Path, FileStatus> copy() {
    return new HashMap<>(files);
  }

  private synchronized void drop(Path file, FileStatus noted) {
    files.remove(file, noted);
  }

  private static boolean isRecent(FileStatus status) {
    return Math.abs(FolderPoller.clockNanos() - status.changedNanos()) < RECENT_NANOS;
  }
}
