package dev.sigscan.daemon.internal.linux.file;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.sigscan.daemon.internal.linux.FileCalls;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;

/** An open folder. Its methods take single names, and stay in it whatever happens to its path. */
public final class OpenFolder implements Closeable {
  private static final long SYS_RENAMEAT2 = Platform.isARM() ? 276 : 316;
  private static final long RENAME_NOREPLACE = 1;
  private static final int O_WRONLY = 1;
  private static final int O_CREAT = 0x40;
  private static final int O_EXCL = 0x80;

  private final int descriptor;
  private final Path location;

  private OpenFolder(PathDescriptor pathFd) throws IOException {
    if (!pathFd.status().isFolder()) {
      throw new FileSystemException(pathFd.path().toString(), null, "not a folder");
    }
    location = pathFd.location();
    descriptor = pathFd.reopen(Permissions.OWN);
  }

  /** Opens a folder, following symbolic links. */
  public static OpenFolder open(Path path) throws IOException {
    try (PathDescriptor pathFd = PathDescriptor.of(path, true)) {
      return new OpenFolder(pathFd);
    }
  }

  /** Opens the folder at an earlier {@link #location}, unless a link now leads elsewhere. */
  public static OpenFolder openExactly(Path location) throws IOException {
    OpenFolder folder = open(location);
    if (!folder.location.equals(location)) {
      folder.close();
      throw new FileSystemException(
          location.toString(), null, "a symbolic link has taken a folder's place");
    }
    return folder;
  }

  /** Where it was when it was opened, with no links on the way. */
  public Path location() {
    return location;
  }

  /** A path that leads to a name in this folder until the folder is closed. */
  public Path entry(Path name) {
    return Path.of("/proc/self/fd/" + descriptor).resolve(name);
  }

  /** What has this name, a link included; empty if nothing does. */
  public Optional<FileStatus> find(Path name) throws IOException {
    try {
      return Optional.of(FileStatus.of(entry(name)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  /** Creates a file with mode 0600. Fails if anything has the name. */
  public NewFile create(Path name) throws IOException {
    int flags = O_WRONLY | O_CREAT | O_EXCL | LibC.O_CLOEXEC;
    int created = FileCalls.openat(descriptor, RawPaths.terminated(name), flags, 0600);
    FileCalls.check(created, name);
    return new NewFile(created, name);
  }

  /** Renames in one step, replacing what has the new name. */
  public void rename(Path from, Path to) throws IOException {
    FileCalls.check(
        FileCalls.renameat(
            descriptor, RawPaths.terminated(from), descriptor, RawPaths.terminated(to)),
        from);
  }

  /**
   * Renames without replacing. Where the file system cannot (NFS), it links and then unlinks.
   *
   * @throws FileAlreadyExistsException if anything has the new name
   */
  public void renameIfFree(Path from, Path to) throws IOException {
    byte[] source = RawPaths.terminated(from);
    byte[] target = RawPaths.terminated(to);
    long result =
        FileCalls.syscall(SYS_RENAMEAT2, descriptor, source, descriptor, target, RENAME_NOREPLACE);
    int errno = Native.getLastError();
    if (result < 0 && (errno == FileCalls.EINVAL || errno == FileCalls.ENOSYS)) {
      FileCalls.check(FileCalls.linkat(descriptor, source, descriptor, target, 0), to);
      remove(from);
    } else {
      FileCalls.check(result, to);
    }
  }

  /** Removes a name that is not a folder's, if it is there. */
  public void remove(Path name) throws IOException {
    try {
      FileCalls.check(FileCalls.unlinkat(descriptor, RawPaths.terminated(name), 0), name);
    } catch (NoSuchFileException alreadyGone) {
      // That is the wanted state.
    }
  }

  /** Makes the changes to its names durable, where the file system offers that. */
  public void sync() throws IOException {
    if (FileCalls.fsync(descriptor) < 0 && Native.getLastError() != FileCalls.EINVAL) {
      throw LibC.lastFailure(location);
    }
  }

  @Override
  public void close() {
    LibC.close(descriptor);
  }
}
