package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.FileStatus;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The folders that hold files with several names. A write brings an event only for the name that
 * the writer used, so these folders are polled as well as watched.
 */
final class HardLinkFolders {
  private final Set<Path> folders = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean searchWanted = new AtomicBoolean();

  /** Notes the file's folder if the file has other names, and returns whether it has. */
  boolean note(Path file, FileStatus status) {
    if (status.links() > 1) {
      folders.add(Objects.requireNonNull(file.getParent()));
    }
    return status.links() > 1;
  }

  /** Asks for a search for other names, whose folders may not be known yet. */
  void wantSearch() {
    searchWanted.set(true);
  }

  boolean takeSearchWanted() {
    return searchWanted.getAndSet(false);
  }

  void remove(Path folder) {
    folders.remove(folder);
  }

  List<Path> all() {
    return List.copyOf(folders);
  }
}
