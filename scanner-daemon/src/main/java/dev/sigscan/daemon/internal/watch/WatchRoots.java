package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.config.WatchedFolder;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.internal.report.ScanProblem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The folders to watch, with none inside another.
 *
 * @param folders the roots, spelled as they were configured
 * @param excluded the daemon's own state folder, spelled as it appears below a root
 */
record WatchRoots(List<Path> folders, Set<Path> excluded) {
  /** Checks the configured folders, which must exist. */
  static WatchRoots resolve(List<WatchedFolder> configured, Path state) throws IOException {
    Map<Path, Path> byRealPath = new LinkedHashMap<>();
    for (WatchedFolder folder : configured) {
      Path given = RawPaths.absolute(folder.path());
      Path real = realFolder(given);
      Path tidy = given.normalize();
      // Dropping "link/.." can lead somewhere else.
      boolean same = Files.isDirectory(tidy) && tidy.toRealPath().equals(real);
      byRealPath.putIfAbsent(real, same ? tidy : real);
    }
    Path realState = state.toRealPath();
    List<Path> folders = new ArrayList<>();
    Set<Path> excluded = new HashSet<>();
    byRealPath.forEach(
        (real, given) -> {
          if (byRealPath.keySet().stream().noneMatch(other -> isBelow(real, other))) {
            folders.add(given);
            if (isBelow(realState, real)) {
              excluded.add(given.resolve(real.relativize(realState)));
            }
          }
        });
    for (Path real : byRealPath.keySet()) {
      if (real.startsWith(realState) && !excluded.isEmpty()) {
        throw cannotWatch(real, "it is inside the state folder");
      }
    }
    return new WatchRoots(List.copyOf(folders), Set.copyOf(excluded));
  }

  static IOException cannotWatch(Path folder, String reason) {
    return new IOException("cannot watch " + RawPaths.text(folder) + ": " + reason);
  }

  private static boolean isBelow(Path inner, Path outer) {
    return inner.startsWith(outer) && !inner.equals(outer);
  }

  private static Path realFolder(Path folder) throws IOException {
    Path real;
    try {
      real = folder.toRealPath();
    } catch (IOException e) {
      throw cannotWatch(folder, ScanProblem.of(e).message());
    }
    if (!Files.isDirectory(real)) {
      throw cannotWatch(folder, "not a folder");
    }
    return real;
  }
}
