package dev.sigscan.daemon.internal.linux.file;

import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * An {@code O_PATH} descriptor, which refers to one file, folder or link: it opens no content, and
 * stays with the same object whatever happens to its name.
 */
public final class PathDescriptor implements Closeable {
  static final long PROC = 0x9fa0L;

  private static final int STATFS_LONGS = 15;
  private static final int MAX_LINK_BYTES = 4096;

  private final int descriptor;
  private final Path path;
  private final FileStatus status;

  private PathDescriptor(int descriptor, Path path, FileStatus status) {
    this.descriptor = descriptor;
    this.path = path;
    this.status = status;
  }

  /** Looks up a path with the rights of this process. */
  public static PathDescriptor of(Path path, boolean follow) throws IOException {
    int flags = follow ? 0 : LibC.O_NOFOLLOW;
    int descriptor = LibC.open(RawPaths.terminated(path), LibC.O_PATH | LibC.O_CLOEXEC | flags);
    if (descriptor < 0) {
      throw LibC.lastFailure(path);
    }
    return owning(descriptor, path);
  }

  /** Looks up one name in this folder, and does not follow it. */
  PathDescriptor child(Path name, Permissions rights) throws IOException {
    rights.require(this, Permissions.SEARCH);
    int flags = LibC.O_PATH | LibC.O_CLOEXEC | LibC.O_NOFOLLOW;
    return owning(rights.open(descriptor, RawPaths.terminated(name), flags, name), name);
  }

  /** Opens the object for reading, and returns the new descriptor. */
  int reopen(Permissions rights) throws IOException {
    rights.require(this, Permissions.READ);
    // O_NONBLOCK: fail rather than wait for another process to give up its lease.
    int flags = LibC.O_RDONLY | LibC.O_NONBLOCK | LibC.O_CLOEXEC;
    return rights.open(descriptor, RawPaths.terminated(handle()), flags, path);
  }

  /** Passes if {@code rights} allow both reading this folder's names and looking at its entries. */
  public void requireListable(Permissions rights) throws IOException {
    child(Path.of("."), rights).close();
    LibC.close(reopen(rights));
  }

  /** A path that leads to the object until this is closed. */
  public Path handle() {
    return Path.of("/proc/self/fd/" + descriptor);
  }

  /** Where the kernel says the object now is, with no links on the way. */
  public Path location() throws IOException {
    return Files.readSymbolicLink(handle());
  }

  public FileStatus status() {
    return status;
  }

  /** The name by which it was reached, for messages. */
  Path path() {
    return path;
  }

  Path linkTarget() throws IOException {
    byte[] target = new byte[MAX_LINK_BYTES];
    long length = LibC.readlinkat(descriptor, new byte[1], target, target.length);
    if (length < 0) {
      throw LibC.lastFailure(path);
    }
    return RawPaths.of(Arrays.copyOf(target, (int) length));
  }

  /** The magic number of its file system. */
  long fileSystem() throws IOException {
    long[] struct = new long[STATFS_LONGS];
    if (LibC.fstatfs(descriptor, struct) != 0) {
      throw LibC.lastFailure(path);
    }
    return struct[0];
  }

  @Override
  public void close() {
    LibC.close(descriptor);
  }

  private static PathDescriptor owning(int descriptor, Path path) throws IOException {
    try {
      return new PathDescriptor(descriptor, path, FileStatus.of(descriptor, path));
    } catch (IOException e) {
      LibC.close(descriptor);
      throw e;
    }
  }
}
