package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.WatchedFolder;
import dev.sigscan.daemon.internal.config.value.Glob;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The folders to watch, and which paths below them matter. */
final class WatchRoots {
  /** A configured folder, spelled as it appears at or below a root. */
  private record Scope(Path top, WatchedFolder rules) {
    boolean wants(Path path, boolean isFolder) {
      if (isFolder && top.startsWith(path)) {
        return true;
      }
      if (!isBelow(path, top)) {
        return false;
      }
      if (rules.include().isEmpty() && rules.exclude().isEmpty()) {
        return true;
      }
      String relative = RawPaths.text(path.subpath(top.getNameCount(), path.getNameCount()));
      Predicate<Glob> covers = glob -> glob.covers(relative);
      return rules.exclude().stream().noneMatch(covers)
          && (isFolder || rules.include().isEmpty() || rules.include().stream().anyMatch(covers));
    }
  }

  /** The spelling of each root, by its real path. No root is inside another. */
  private final Map<Path, Path> roots = new LinkedHashMap<>();

  private final List<Scope> scopes = new ArrayList<>();
  private final List<Path> own = new ArrayList<>();
  private final List<Path> folders;

  /** Checks the configured folders, which must exist. {@code ownPaths} are never watched. */
  WatchRoots(List<WatchedFolder> configured, List<Path> ownPaths) throws IOException {
    Map<WatchedFolder, Path> realPaths = new LinkedHashMap<>();
    for (WatchedFolder folder : configured) {
      realPaths.put(folder, realFolder(RawPaths.absolute(folder.path())));
    }
    for (Map.Entry<WatchedFolder, Path> entry : realPaths.entrySet()) {
      Path real = entry.getValue();
      if (realPaths.values().stream().noneMatch(other -> isBelow(real, other))) {
        roots.putIfAbsent(real, tidy(RawPaths.absolute(entry.getKey().path()), real));
      }
    }
    folders = List.copyOf(roots.values());
    realPaths.forEach((rules, real) -> scopes.add(new Scope(spell(real).orElseThrow(), rules)));
    for (Path path : ownPaths) {
      spell(realAsFarAsItExists(RawPaths.absolute(path))).ifPresent(own::add);
    }
    for (Scope scope : scopes) {
      if (isOwn(scope.top())) {
        throw cannotWatch(scope.top(), "it is inside the state folder or the cache folder");
      }
    }
  }

  /** The roots, spelled as they were configured. */
  List<Path> folders() {
    return folders;
  }

  boolean wantsFile(Path file) {
    return wants(file, false);
  }

  boolean wantsFolder(Path folder) {
    return wants(folder, true);
  }

  static IOException cannotWatch(Path folder, String reason) {
    return new IOException("cannot watch " + RawPaths.text(folder) + ": " + reason);
  }

  private boolean wants(Path path, boolean isFolder) {
    return !isOwn(path) && scopes.stream().anyMatch(scope -> scope.wants(path, isFolder));
  }

  private boolean isOwn(Path path) {
    return own.stream().anyMatch(path::startsWith);
  }

  private Optional<Path> spell(Path real) {
    return roots.entrySet().stream()
        .filter(root -> real.startsWith(root.getKey()))
        .map(root -> root.getValue().resolve(root.getKey().relativize(real)))
        .findFirst();
  }

  /** Dropping "link/.." can lead somewhere else. */
  private static Path tidy(Path given, Path real) throws IOException {
    Path tidy = given.normalize();
    return Files.isDirectory(tidy) && tidy.toRealPath().equals(real) ? tidy : real;
  }

  private static Path realAsFarAsItExists(Path path) throws IOException {
    Path parent = path.getParent();
    return parent == null || Files.exists(path)
        ? path.toRealPath()
        : realAsFarAsItExists(parent).resolve(path.getFileName());
  }

  private static boolean isBelow(Path inner, Path outer) {
    return inner.startsWith(outer) && !inner.equals(outer);
  }

  private static Path realFolder(Path folder) throws IOException {
    Path real;
    try {
      real = folder.toRealPath();
    } catch (IOException e) {
      throw cannotWatch(folder, Problem.of(e).message());
    }
    if (!Files.isDirectory(real)) {
      throw cannotWatch(folder, "not a folder");
    }
    return real;
  }
}
