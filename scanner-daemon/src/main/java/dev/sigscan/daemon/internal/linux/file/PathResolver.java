package dev.sigscan.daemon.internal.linux.file;

import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Resolves a client's path one name at a time, each from the descriptor of the folder before it, so
 * that what is checked is what is used. It never enters /proc, whose links lead to this process's
 * own files.
 */
public final class PathResolver {
  /** A further rule on where a path may lead. */
  public interface StepCheck {
    void requireStep(PathDescriptor folder, Path name) throws IOException;
  }

  private static final Path ROOT = Path.of("/");

  /** The kernel's own limits. */
  private static final int MAX_LINKS = 40;

  private static final int MAX_PATH_BYTES = 4095;

  private PathResolver() {}

  /** Looks up what a path names; {@code follow} says whether its last name may be a link. */
  public static PathDescriptor lookUp(
      Path path, boolean follow, Permissions rights, StepCheck fence) throws IOException {
    Path absolute = RawPaths.absolute(path);
    if (RawPaths.bytes(absolute).length > MAX_PATH_BYTES) {
      throw new FileSystemException(path.toString(), null, "File name too long");
    }
    Deque<Path> names = new ArrayDeque<>();
    prepend(absolute, names);
    PathDescriptor current = PathDescriptor.of(ROOT, true);
    try {
      for (int links = 0; !names.isEmpty(); ) {
        PathDescriptor next = step(current, names.pop(), rights, fence);
        if (!next.status().isLink() || (names.isEmpty() && !follow)) {
          current = replace(current, next);
          continue;
        }
        try (next) {
          if (++links > MAX_LINKS) {
            throw new FileSystemException(
                path.toString(), null, "Too many levels of symbolic links");
          }
          Path target = next.linkTarget();
          prepend(target, names);
          if (target.isAbsolute()) {
            current = replace(current, PathDescriptor.of(ROOT, true));
          }
        }
      }
      return current;
    } catch (IOException | RuntimeException e) {
      current.close();
      throw e;
    }
  }

  private static PathDescriptor step(
      PathDescriptor folder, Path name, Permissions rights, StepCheck fence) throws IOException {
    fence.requireStep(folder, name);
    if (!folder.status().isFolder()) {
      throw new NoSuchFileException(name.toString());
    }
    PathDescriptor next = folder.child(name, rights);
    try {
      if (next.status().blocks() == 0 && next.fileSystem() == PathDescriptor.PROC) {
        throw new AccessDeniedException(name.toString());
      }
      return next;
    } catch (IOException e) {
      next.close();
      throw e;
    }
  }

  private static PathDescriptor replace(PathDescriptor old, PathDescriptor next) {
    old.close();
    return next;
  }

  private static void prepend(Path path, Deque<Path> names) {
    for (int i = path.getNameCount() - 1; i >= 0; i--) {
      names.push(path.getName(i));
    }
  }
}
