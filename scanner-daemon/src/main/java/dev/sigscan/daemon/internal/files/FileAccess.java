package dev.sigscan.daemon.internal.files;

import dev.sigscan.daemon.internal.linux.Credentials;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.linux.file.PathDescriptor;
import dev.sigscan.daemon.internal.linux.file.PathResolver;
import dev.sigscan.daemon.internal.linux.file.Permissions;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;

/** The files that someone may reach, and the only way to open or list them on their behalf. */
public abstract class FileAccess {
  /** Whatever this process can reach. */
  public static final FileAccess OWN =
      new FileAccess(Permissions.OWN) {
        @Override
        PathDescriptor lookUp(Path path, boolean named) throws IOException {
          return PathDescriptor.of(path, named);
        }
      };

  private final Permissions rights;

  private FileAccess(Permissions rights) {
    this.rights = rights;
  }

  /** What a local client could open by itself. */
  public static FileAccess ofUser(Credentials client) {
    Permissions rights = Permissions.of(client);
    return new FileAccess(rights) {
      @Override
      PathDescriptor lookUp(Path path, boolean named) throws IOException {
        // Root may read anything, so only the path that it spelled needs the slower look.
        return client.isRoot() && !named
            ? PathDescriptor.of(path, false)
            : PathResolver.lookUp(path, named, rights, (folder, name) -> {});
      }
    };
  }

  /** What lies in these folders. Anything else is refused alike, whether or not it exists. */
  public static FileAccess within(List<Path> folders) {
    return new FileAccess(Permissions.OWN) {
      @Override
      PathDescriptor lookUp(Path path, boolean named) throws IOException {
        PathDescriptor pathFd =
            PathResolver.lookUp(path, named, Permissions.OWN, this::requireOnTheWay);
        try {
          if (folders.stream().noneMatch(pathFd.location()::startsWith)) {
            throw new AccessDeniedException(path.toString());
          }
          return pathFd;
        } catch (IOException e) {
          pathFd.close();
          throw e;
        }
      }

      private void requireOnTheWay(PathDescriptor folder, Path name) throws IOException {
        Path next = folder.location().resolve(name).normalize();
        if (folders.stream().noneMatch(open -> next.startsWith(open) || open.startsWith(next))) {
          throw new AccessDeniedException(name.toString());
        }
      }
    };
  }

  /** Only a path that was {@code named}, and not found by a walk, may end in a symbolic link. */
  abstract PathDescriptor lookUp(Path path, boolean named) throws IOException;

  final OpenFile open(Path path, boolean named) throws IOException {
    try (PathDescriptor pathFd = lookUp(path, named)) {
      return OpenFile.open(pathFd, rights);
    }
  }

  /** Whether a named path is a folder within reach. If not, opening it tells why. */
  final boolean isFolder(Path path) {
    try (PathDescriptor pathFd = lookUp(path, true)) {
      return pathFd.status().isFolder();
    } catch (IOException e) {
      return false;
    }
  }

  /** Looks up a folder whose entries may be seen. */
  final PathDescriptor folder(Path path, boolean named) throws IOException {
    PathDescriptor pathFd = lookUp(path, named);
    try {
      pathFd.requireListable(rights);
      return pathFd;
    } catch (IOException e) {
      pathFd.close();
      throw e;
    }
  }
}
