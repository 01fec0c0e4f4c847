package dev.sigscan.internal.load;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An open folder whose names no other user can change. Whoever can write a segment decides what is
 * clean, and a check by path can be outrun. So the folder is opened first and checked afterwards,
 * and its files are reached only through it.
 */
final class CacheFolder implements Closeable {
  private static final String USER = System.getProperty("user.name");

  private final SecureDirectoryStream<Path> folder;

  private CacheFolder(SecureDirectoryStream<Path> folder) {
    this.folder = folder;
  }

  /** Opens the folder or, if others can write to it, this user's own folder within it. */
  static CacheFolder open(Path path, boolean create) throws IOException {
    CacheFolder opened = openIfPrivate(path, create);
    if (opened == null) {
      opened = openIfPrivate(path.resolve("user-" + USER), create, NOFOLLOW_LINKS);
    }
    if (opened == null) {
      throw new AccessDeniedException(path.toString());
    }
    return opened;
  }

  @SuppressWarnings("StreamResourceLeak") // The result owns the stream.
  private static @Nullable CacheFolder openIfPrivate(Path path, boolean create, LinkOption... links)
      throws IOException {
    if (create && !Files.isDirectory(path)) {
      Files.createDirectories(path, mode("rwx------"));
    }
    // With the dot, a FIFO in the folder's place fails and does not block.
    DirectoryStream<Path> stream = Files.newDirectoryStream(path.resolve("."));
    CacheFolder opened = null;
    try {
      if (stream instanceof SecureDirectoryStream<Path> secure) {
        PosixFileAttributes status =
            secure.getFileAttributeView(PosixFileAttributeView.class).readAttributes();
        Object named = Files.readAttributes(path, BasicFileAttributes.class, links).fileKey();
        if (named.equals(status.fileKey())
            && isClosedToOthers(status)
            && (isOwn(status) || status.owner().getName().equals("root"))) {
          opened = new CacheFolder(secure);
        }
      }
      return opened;
    } finally {
      if (opened == null) {
        stream.close();
      }
    }
  }

  /** Opens a regular file that only this user can write. */
  FileChannel read(Path name) throws IOException {
    PosixFileAttributes status = status(name);
    if (!status.isRegularFile() || !isClosedToOthers(status) || !isOwn(status)) {
      throw new AccessDeniedException(name.toString());
    }
    return (FileChannel)
        folder.newByteChannel(name, Set.of(StandardOpenOption.READ, NOFOLLOW_LINKS));
  }

  FileChannel create(Path name) throws IOException {
    return (FileChannel)
        folder.newByteChannel(
            name,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            mode("rw-------"));
  }

  /** Renames in one step, replacing what has the new name. */
  void rename(Path from, Path to) throws IOException {
    folder.move(from, folder, to);
  }

  void touch(Path name) throws IOException {
    view(name).setTimes(FileTime.from(Instant.now()), null, null);
  }

  void deleteIfExists(Path name) throws IOException {
    try {
      folder.deleteFile(name);
    } catch (NoSuchFileException alreadyGone) {
      // That is the wanted state.
    }
  }

  /** The regular files by name. It can be called once. */
  Map<Path, BasicFileAttributes> list() throws IOException {
    Map<Path, BasicFileAttributes> files = new HashMap<>();
    for (Path entry : folder) {
      try {
        PosixFileAttributes status = status(entry.getFileName());
        if (status.isRegularFile()) {
          files.put(entry.getFileName(), status);
        }
      } catch (NoSuchFileException e) {
        // Another load has renamed or removed it.
      }
    }
    return files;
  }

  @Override
  public void close() throws IOException {
    folder.close();
  }

  private PosixFileAttributes status(Path name) throws IOException {
    return view(name).readAttributes();
  }

  private PosixFileAttributeView view(Path name) {
    return folder.getFileAttributeView(name, PosixFileAttributeView.class, NOFOLLOW_LINKS);
  }

  /** Write permission from an ACL shows in the group's bits. */
  private static boolean isClosedToOthers(PosixFileAttributes status) {
    return !status.permissions().contains(PosixFilePermission.GROUP_WRITE)
        && !status.permissions().contains(PosixFilePermission.OTHERS_WRITE);
  }

  private static boolean isOwn(PosixFileAttributes status) throws IOException {
    return status.owner().getName().equals(USER)
        || status.owner().equals(Files.getOwner(Path.of("/proc/self")));
  }

  private static FileAttribute<?> mode(String permissions) {
    return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions));
  }
}
