package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.Inotify;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Which folder each inotify watch stands for, and which folders could not get one. */
final class WatchTable {
  private static final int EVENTS =
      Inotify.CLOSE_WRITE
          | Inotify.MOVED_TO
          | Inotify.MOVED_FROM
          | Inotify.CREATE
          | Inotify.DELETE
          | Inotify.MOVE_SELF
          | Inotify.ONLY_FOLDER
          | Inotify.EXCLUDE_UNLINKED
          | Inotify.ADD_TO_MASK;

  /** Paths sort by their bytes, so this name comes before all else in a folder. */
  private static final String LEAST_NAME = "\u0001";

  private final Inotify inotify;
  private final Map<Integer, Path> folders = new HashMap<>();
  private final NavigableMap<Path, Integer> watches = new TreeMap<>();
  private final NavigableSet<Path> unwatched = new TreeSet<>();
  private final Set<Integer> unconfirmed = new HashSet<>();

  WatchTable(Inotify inotify) {
    this.inotify = inotify;
  }

  /** Watches one folder. If it was watched under another name, that name is forgotten. */
  synchronized void add(Path folder, boolean followLink) throws IOException {
    int watch = inotify.addWatch(folder, EVENTS | (followLink ? 0 : Inotify.DONT_FOLLOW));
    unwatched.remove(folder);
    unconfirmed.remove(watch);
    forget(watch);
    Integer replaced = watches.put(folder, watch);
    if (replaced != null) {
      folders.remove(replaced);
      inotify.removeWatch(replaced);
    }
    folders.put(watch, folder);
  }

  /** Notes a folder that has no watch and should; returns whether that is news. */
  synchronized boolean markUnwatched(Path folder) {
    return unwatched.add(folder);
  }

  /** Stops watching a folder and everything below it. */
  synchronized void removeTree(Path top) {
    for (Path folder : tree(watches.navigableKeySet(), top)) {
      remove(Objects.requireNonNull(watches.get(folder)));
    }
    tree(unwatched, top).forEach(unwatched::remove);
  }

  /**
   * Puts every watch in doubt until its folder is added again. They stay in place meanwhile: each
   * removal is an event, and removing many would overflow the kernel's queue once more.
   */
  synchronized void doubtAll() {
    unconfirmed.addAll(folders.keySet());
    unwatched.clear();
  }

  /** Removes the watches that are still in doubt. */
  synchronized void removeUnconfirmed() {
    unconfirmed.forEach(this::remove);
    unconfirmed.clear();
  }

  /** Whether the folder that this path leads to now is one that the table knows. */
  synchronized boolean leadsToWatched(Path root) {
    try {
      return folders.containsKey(inotify.addWatch(root, EVENTS));
    } catch (IOException e) {
      return false;
    }
  }

  /** Forgets a watch that the kernel has removed. */
  synchronized void forget(int watch) {
    Path folder = folders.remove(watch);
    if (folder != null) {
      watches.remove(folder);
    }
  }

  synchronized @Nullable Path folder(int watch) {
    return folders.get(watch);
  }

  synchronized boolean isWatched(Path folder) {
    return watches.containsKey(folder);
  }

  synchronized int watched() {
    return folders.size();
  }

  synchronized int unwatched() {
    return unwatched.size();
  }

  private void remove(int watch) {
    forget(watch);
    inotify.removeWatch(watch);
  }

  private static List<Path> tree(NavigableSet<Path> all, Path top) {
    List<Path> tree = new ArrayList<>();
    if (all.contains(top)) {
      tree.add(top);
    }
    for (Path folder : all.tailSet(top.resolve(LEAST_NAME), true)) {
      if (!folder.startsWith(top)) {
        break;
      }
      tree.add(folder);
    }
    return tree;
  }
}
