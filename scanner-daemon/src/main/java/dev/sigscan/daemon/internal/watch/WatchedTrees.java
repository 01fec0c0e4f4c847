package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.linux.Inotify;
import dev.sigscan.internal.report.ScanProblem;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;

/**
 * Keeps a watch on every folder below the roots, and turns events into files to scan.
 *
 * <p>A folder is listed only after its watch is set, so each file is either listed or brings an
 * event. A renamed folder counts as one that left and one that came: its files are scanned again,
 * which also covers those that were waiting under the old name.
 */
final class WatchedTrees {
  /** Takes the files that should be scanned. */
  interface FileSink {
    void accept(Path file) throws InterruptedException;
  }

  private final WatchRoots roots;
  private final WatchTable table;
  private final FileSink files;
  private final BiConsumer<Path, Problem> failures;

  WatchedTrees(
      WatchRoots roots, WatchTable table, FileSink files, BiConsumer<Path, Problem> failures) {
    this.roots = roots;
    this.table = table;
    this.files = files;
    this.failures = failures;
  }

  /** Sets the first watches, without scanning the files that are there already. */
  void start() throws IOException, InterruptedException {
    for (Path root : roots.folders()) {
      try {
        table.add(root, true);
      } catch (IOException e) {
        throw WatchRoots.cannotWatch(root, ScanProblem.of(e).message());
      }
      addTree(root, file -> {});
    }
  }

  void handle(Inotify.Notice notice) throws InterruptedException {
    Path folder = table.folder(notice.watch());
    if (folder == null) {
      return;
    }
    if (notice.has(Inotify.IGNORED | Inotify.MOVE_SELF)) {
      handleOwn(folder, notice);
    } else if (notice.has(Inotify.IS_FOLDER)) {
      handleSubfolder(folder.resolve(notice.name()), notice);
    } else if (notice.has(Inotify.CLOSE_WRITE | Inotify.MOVED_TO)) {
      files.accept(folder.resolve(notice.name()));
    }
  }

  /** Watches and scans everything afresh, after events were lost. */
  void startOver() throws InterruptedException {
    table.doubtAll();
    for (Path root : roots.folders()) {
      addTree(root, files);
    }
    table.removeUnconfirmed();
  }

  /** Follows roots that have come back, or were swapped by a link or a rename above them. */
  void restoreRoots() throws InterruptedException {
    for (Path root : roots.folders()) {
      if (!table.leadsToWatched(root)) {
        if (table.isWatched(root)) {
          table.removeTree(root);
        }
        addTree(root, files);
      }
    }
  }

  private void handleOwn(Path folder, Inotify.Notice notice) throws InterruptedException {
    if (roots.folders().contains(folder)) {
      table.removeTree(folder);
    } else if (notice.has(Inotify.IGNORED)) {
      table.forget(notice.watch());
      // After an unmount, the folder that was underneath is there to be watched.
      addTree(folder, files);
    }
  }

  private void handleSubfolder(Path folder, Inotify.Notice notice) throws InterruptedException {
    if (notice.has(Inotify.CREATE | Inotify.MOVED_TO)) {
      addTree(folder, files);
    } else if (notice.has(Inotify.DELETE | Inotify.MOVED_FROM)) {
      table.removeTree(folder);
    }
  }

  private void addTree(Path top, FileSink found) throws InterruptedException {
    Deque<Path> folders = new ArrayDeque<>(List.of(top));
    while (!folders.isEmpty()) {
      Path folder = folders.pop();
      if (!roots.excluded().contains(folder) && watch(folder)) {
        list(folder, folders, found);
      }
    }
  }

  private boolean watch(Path folder) {
    boolean isRoot = roots.folders().contains(folder);
    try {
      table.add(folder, isRoot);
      return true;
    } catch (IOException e) {
      if ((isRoot || !isGone(e)) && table.markUnwatched(folder)) {
        Problem cause = ScanProblem.of(e);
        String message = "the folder is not watched: " + cause.message();
        failures.accept(folder, new ScanProblem(cause.code(), message, List.of()));
      }
      return false;
    }
  }

  private void list(Path folder, Deque<Path> subfolders, FileSink found)
      throws InterruptedException {
    // With "/." appended, a FIFO that has taken the folder's place fails instead of blocking.
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder.resolve("."))) {
      for (Path entry : entries) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        Path path = folder.resolve(entry.getFileName());
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
          subfolders.push(path);
        } else {
          found.accept(path);
        }
      }
    } catch (DirectoryIteratorException e) {
      failed(folder, Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      failed(folder, e);
    }
  }

  private void failed(Path folder, IOException failure) {
    if (!isGone(failure)) {
      failures.accept(folder, ScanProblem.of(failure));
    }
  }

  /** What has gone needs no report: if it was renamed, the new name has its own event. */
  private static boolean isGone(IOException failure) {
    return failure instanceof NoSuchFileException || failure instanceof NotDirectoryException;
  }
}
