package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.Inotify;
import dev.sigscan.daemon.internal.service.ServiceStatus;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which folder each inotify watch stands for, which folders are polled, and which are neither. */
final class WatchTable {
  private static final int EVENTS =
      Inotify.MODIFY
          | Inotify.ATTRIBUTES
          | Inotify.CLOSE_WRITE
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
  private final int maxWatches;
  private final Map<Integer, Path> folders = new HashMap<>();
  private final NavigableMap<Path, Integer> watches = new TreeMap<>();

  /** Polled, and without a watch. */
  private final NavigableSet<Path> polledWithoutWatch = new TreeSet<>();

  /** Polled, though the watch shows the changes that this machine makes. */
  private final NavigableSet<Path> polledDespiteWatch = new TreeSet<>();

  private final NavigableSet<Path> unwatched = new TreeSet<>();
  private final Set<Integer> unconfirmed = new HashSet<>();

  WatchTable(Inotify inotify, int maxWatches) {
    this.inotify = inotify;
    this.maxWatches = maxWatches;
  }

  /**
   * Watches one folder. If it was watched under another name, that name is forgotten.
   *
   * @return why it has to be polled, if it has
   */
  synchronized @Nullable PollReason add(Path folder, boolean followLink, boolean sendsNoEvents)
      throws IOException {
    int watch = addWatch(folder, followLink);
    unmark(folder);
    Integer replaced = watches.get(folder);
    if (replaced != null && replaced != watch) {
      remove(replaced);
    }
    if (watch == Inotify.NO_WATCH_LEFT) {
      polledWithoutWatch.add(folder);
      return PollReason.OUT_OF_WATCHES;
    }
    unconfirmed.remove(watch);
    forget(watch);
    Integer boxed = watch;
    watches.put(folder, boxed);
    folders.put(boxed, folder);
    if (sendsNoEvents) {
      polledDespiteWatch.add(folder);
      return PollReason.NO_EVENTS;
    }
    return null;
  }

  /** Notes a folder that can be neither watched nor polled; returns whether that is news. */
  synchronized boolean markUnwatched(Path folder) {
    removeKnownTree(folder);
    return unwatched.add(folder);
  }

  /** Stops watching a folder and everything below it. */
  synchronized void removeTree(Path top) {
    for (Path folder : tree(watches.navigableKeySet(), top)) {
      remove(Objects.requireNonNull(watches.get(folder)));
    }
    for (NavigableSet<Path> marked : List.of(polledWithoutWatch, polledDespiteWatch, unwatched)) {
      tree(marked, top).forEach(marked::remove);
    }
  }

  /** As {@link #removeTree}, but an unwatched folder stays marked, and so is not reported anew. */
  synchronized void removeKnownTree(Path top) {
    if (isKnown(top)) {
      removeTree(top);
    }
  }

  /**
   * Marks every watch as unconfirmed until its folder is added again. They stay in place meanwhile:
   * each removal is an event, and removing many would overflow the kernel's queue once more.
   */
  synchronized void markAllUnconfirmed() {
    unconfirmed.addAll(folders.keySet());
  }

  /** Removes the watches that are still unconfirmed. */
  synchronized void removeUnconfirmed() {
    unconfirmed.forEach(this::remove);
    unconfirmed.clear();
  }

  /** Whether the folder that this path leads to now is watched, under a path that leads there. */
  synchronized boolean leadsToWatched(Path path) {
    Path known = knownAs(path, true);
    return known != null && (known.equals(path) || known.equals(knownAs(known, true)));
  }

  /** Whether the folder that this path leads to now is watched under this very path. */
  synchronized boolean leadsToItsWatch(Path folder) {
    return folder.equals(knownAs(folder, false));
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

  /** Whether it is watched or polled. */
  synchronized boolean isKnown(Path folder) {
    return watches.containsKey(folder) || isPolled(folder);
  }

  synchronized boolean isPolled(Path folder) {
    return polledWithoutWatch.contains(folder) || polledDespiteWatch.contains(folder);
  }

  /** Every folder that is watched or polled. */
  synchronized List<Path> all() {
    return Stream.concat(watches.keySet().stream(), polledWithoutWatch.stream()).toList();
  }

  synchronized List<Path> polled() {
    return Stream.concat(polledWithoutWatch.stream(), polledDespiteWatch.stream()).toList();
  }

  synchronized List<Path> unwatched() {
    return List.copyOf(unwatched);
  }

  synchronized ServiceStatus.Coverage coverage() {
    List<String> reasons = new ArrayList<>();
    if (!polledWithoutWatch.isEmpty()) {
      reasons.add(PollReason.OUT_OF_WATCHES.text());
    }
    if (!polledDespiteWatch.isEmpty()) {
      reasons.add(PollReason.NO_EVENTS.text());
    }
    return new ServiceStatus.Coverage(
        folders.size(),
        polledWithoutWatch.size() + polledDespiteWatch.size(),
        reasons,
        unwatched.size());
  }

  private int addWatch(Path folder, boolean followLink) throws IOException {
    int watch = inotify.addWatch(folder, EVENTS | (followLink ? 0 : Inotify.DONT_FOLLOW));
    if (folders.size() >= maxWatches && !folders.containsKey(watch)) {
      inotify.removeWatch(watch);
      return Inotify.NO_WATCH_LEFT;
    }
    return watch;
  }

  private @Nullable Path knownAs(Path path, boolean followLink) {
    try {
      int watch = addWatch(path, followLink);
      Path known = folders.get(watch);
      if (known == null) {
        inotify.removeWatch(watch);
      }
      return known;
    } catch (IOException e) {
      return null;
    }
  }

  private void unmark(Path folder) {
    polledWithoutWatch.remove(folder);
    polledDespiteWatch.remove(folder);
    unwatched.remove(folder);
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
