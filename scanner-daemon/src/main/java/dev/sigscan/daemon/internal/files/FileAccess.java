package dev.sigscan.daemon.internal.files;

import dev.sigscan.daemon.internal.linux.Credentials;
import dev.sigscan.daemon.internal.linux.OpenFile;
import dev.sigscan.daemon.internal.linux.PathResolver;
import dev.sigscan.daemon.internal.linux.Pin;
import dev.sigscan.daemon.internal.linux.Rights;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;

/** The files that someone may reach, and the only way to open or list them on their behalf. */
public abstract class FileAccess {
  /** Whatever this process can reach. */
  public static final FileAccess OWN =
      new FileAccess(Rights.OWN) {
        @Override
        Pin pin(Path path, boolean named) throws IOException {
          return Pin.of(path, named);
        }
      };

  private final Rights rights;

  private FileAccess(Rights rights) {
    this.rights = rights;
  }

  /** What a local client could open by itself. */
  public static FileAccess ofUser(Credentials client) {
    Rights rights = Rights.of(client);
    return new FileAccess(rights) {
      @Override
      Pin pin(Path path, boolean named) throws IOException {
        // Root may read anything, so only the path that it spelled needs the slower look.
        return client.isRoot() && !named
            ? Pin.of(path, false)
            : PathResolver.pin(path, named, rights, (folder, name) -> {});
      }
    };
  }

  /** What lies in these folders. Anything else is refused alike, whether or not it exists. */
  public static FileAccess within(List<Path> folders) {
    return new FileAccess(Rights.OWN) {
      @Override
      Pin pin(Path path, boolean named) throws IOException {
        Pin pin = PathResolver.pin(path, named, Rights.OWN, this::requireOnTheWay);
        try {
          if (folders.stream().noneMatch(pin.location()::startsWith)) {
            throw new AccessDeniedException(path.toString());
          }
          return pin;
        } catch (IOException e) {
          pin.close();
          throw e;
        }
      }

      private void requireOnTheWay(Pin folder, Path name) throws IOException {
        Path next = folder.location().resolve(name).normalize();
        if (folders.stream().noneMatch(open -> next.startsWith(open) || open.startsWith(next))) {
          throw new AccessDeniedException(name.toString());
        }
      }
    };
  }

  /** Only a path that was {@code named}, and not found by a walk, may end in a symbolic link. */
  abstract Pin pin(Path path, boolean named) throws IOException;

  final OpenFile open(Path path, boolean named) throws IOException {
    try (Pin pin = pin(path, named)) {
      return OpenFile.open(pin, rights);
    }
  }

  /** Whether a named path is a folder within reach. If not, opening it tells why. */
  final boolean isFolder(Path path) {
    try (Pin pin = pin(path, true)) {
      return pin.status().isFolder();
    } catch (IOException e) {
      return false;
    }
  }

  /** Pins a folder whose entries may be seen. */
  final Pin folder(Path path, boolean named) throws IOException {
    Pin pin = pin(path, named);
    try {
      pin.requireListable(rights);
      return pin;
    } catch (IOException e) {
      pin.close();
      throw e;
    }
  }
}
