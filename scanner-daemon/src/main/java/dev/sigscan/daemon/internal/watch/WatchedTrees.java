package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.file.FolderReader;
import dev.sigscan.daemon.internal.linux.file.Inotify;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps every folder below the roots watched or polled.
 *
 * <p>A folder is listed only after its watch is set, so each name is either listed or brings an
 * event. A renamed folder counts as one that left and one that came: its files are scanned again,
 * which also covers those that were waiting under the old name.
 */
final class WatchedTrees {
  private static final Logger LOG = LoggerFactory.getLogger(WatchedTrees.class);

  private final WatchContext context;
  private final WatchTable table;
  private final List<Path> roots;
  private final Consumer<Path> onNewFolder;
  private final Set<String> loggedReasons = ConcurrentHashMap.newKeySet();

  /** {@code onNewFolder} is told of each folder whose files have yet to be looked at. */
  WatchedTrees(WatchContext context, Consumer<Path> onNewFolder) {
    this.context = context;
    this.table = context.table();
    this.roots = context.roots().folders();
    this.onNewFolder = onNewFolder;
  }

  /** Sets the first watches, and leaves the files that are there already to the caller. */
  void start() throws IOException, InterruptedException {
    for (Path root : roots) {
      try {
        add(root);
      } catch (IOException e) {
        throw WatchRoots.cannotWatch(root, Problem.of(e).message());
      }
      addTree(root, folder -> {});
    }
  }

  /** Takes an event about a watched folder itself. */
  void handleFolderEvent(Path folder, Inotify.InotifyEvent event) throws InterruptedException {
    if (roots.contains(folder)) {
      table.removeTree(folder);
      addTree(folder, onNewFolder);
    } else if (event.has(Inotify.IGNORED)) {
      table.forget(event.watch());
      // After an unmount, the folder that was underneath is there to be watched.
      addTree(folder, onNewFolder);
    } else if (!table.leadsToItsWatch(folder)) {
      // It has left a parent that has no watch to say so.
      table.removeTree(folder);
      addTree(folder, onNewFolder);
    }
  }

  void handleSubfolder(Path folder, Inotify.InotifyEvent event) throws InterruptedException {
    if (event.has(Inotify.CREATE | Inotify.MOVED_TO)) {
      addTree(folder, onNewFolder);
    } else if (event.has(Inotify.DELETE | Inotify.MOVED_FROM)) {
      table.removeTree(folder);
      context.seen().forget(folder);
      if (event.has(Inotify.MOVED_FROM)) {
        // In an exchange of two names, one folder's arrival is told before the other's departure.
        addTree(folder, onNewFolder);
      }
    }
  }

  /** Watches and checks everything afresh, after events were lost. */
  void rewatchAll() throws InterruptedException {
    table.markAllUnconfirmed();
    for (Path root : roots) {
      addTree(root, onNewFolder);
    }
    table.removeUnconfirmed();
  }

  /** Follows roots that have come back, or were swapped by a link or a rename above them. */
  void restoreRoots() throws InterruptedException {
    for (Path root : roots) {
      followIfUnknown(root);
    }
  }

  /** Takes in a subfolder that polling found, unless it is covered already. */
  void follow(Path folder) throws InterruptedException {
    followUnless(table::leadsToItsWatch, folder);
  }

  /** As {@link #follow}, but leaves a folder that is watched under another of its paths. */
  void followIfUnknown(Path folder) throws InterruptedException {
    followUnless(table::leadsToWatched, folder);
  }

  private void followUnless(Predicate<Path> isWatched, Path folder) throws InterruptedException {
    if (context.roots().wantsFolder(folder) && !table.isPolled(folder) && !isWatched.test(folder)) {
      table.removeKnownTree(folder);
      addTree(folder, onNewFolder);
    }
  }

  /** Tries again the folders that could not be read. */
  void retryUnwatched() throws InterruptedException {
    for (Path folder : table.unwatched()) {
      addTree(folder, onNewFolder);
    }
  }

  /** Gives one folder a watch or has it polled; returns false if it can have neither. */
  boolean watch(Path folder) {
    try {
      add(folder);
      return true;
    } catch (IOException e) {
      if (WatchReports.isGone(e) && !roots.contains(folder)) {
        table.removeTree(folder);
      } else if (table.markUnwatched(folder)) {
        Problem cause = Problem.of(e);
        String message = "the folder is not watched: " + cause.message();
        context
            .reports()
            .failed(folder, Problem.of(cause.code(), message, List.of(), Optional.empty()));
      }
      return false;
    }
  }

  private void add(Path folder) throws IOException {
    // Asked outside the table's lock, because a server may take long to answer.
    boolean sendsNoEvents = context.tuning().sendsNoEvents().test(folder);
    PollReason reason = table.add(folder, roots.contains(folder), sendsNoEvents);
    if (reason != null && loggedReasons.add(reason.text())) {
      LOG.warn("Polling {} and any others like it: {}", SafeText.of(folder), reason.text());
    }
  }

  private void addTree(Path top, Consumer<Path> added) throws InterruptedException {
    Deque<Path> folders = new ArrayDeque<>(List.of(top));
    while (!folders.isEmpty()) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      Path folder = folders.pop();
      if (context.roots().wantsFolder(folder) && watch(folder)) {
        added.accept(folder);
        listSubfolders(folder, folders);
      }
    }
  }

  private void listSubfolders(Path folder, Deque<Path> subfolders) {
    try (FolderReader entries = new FolderReader(folder)) {
      for (FolderReader.Entry entry; (entry = entries.next()) != null; ) {
        if (entry.isFolder()) {
          subfolders.push(entry.path());
        }
      }
    } catch (IOException e) {
      context.reports().failed(folder, e);
    }
  }
}
