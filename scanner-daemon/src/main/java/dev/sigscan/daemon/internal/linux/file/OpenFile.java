package dev.sigscan.daemon.internal.linux.file;

import dev.sigscan.daemon.internal.linux.LibC;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Set;

/**
 * A regular file, open for reading.
 *
 * <p>Opening a FIFO can block and opening a device can act on it, and a check by name can be
 * outrun. So the name is first looked up with {@code O_PATH}, which opens nothing; the object found
 * is checked, and then that same object is opened through {@code /proc/self/fd}.
 */
public final class OpenFile implements Closeable {
  /** The magic numbers of proc, sysfs, debugfs, tracefs, securityfs, cgroup and cgroup2. */
  private static final Set<Long> KERNEL_FILE_SYSTEMS =
      Set.of(
          PathDescriptor.PROC,
          0x62656572L,
          0x64626720L,
          0x74726163L,
          0x73636673L,
          0x27e0ebL,
          0x63677270L);

  private static final int F_GETFL = 3;
  private static final int O_ACCMODE = 3;
  private static final int O_RDWR = 2;
  private static final Field DESCRIPTOR_NUMBER = descriptorNumberField();

  private final int descriptor;
  private final FileChannel channel;
  private final FileStatus status;

  private OpenFile(int descriptor, FileStatus status) {
    this.descriptor = descriptor;
    this.channel = channelOf(descriptor);
    this.status = status;
  }

  /**
   * Opens a file, following symbolic links.
   *
   * @throws NotRegularFileException if it is anything but a regular file
   */
  public static OpenFile open(Path path) throws IOException {
    return pinAndOpen(path, true);
  }

  /** As {@link #open}, but refuses a path whose last name is a symbolic link. */
  public static OpenFile openNoFollow(Path path) throws IOException {
    return pinAndOpen(path, false);
  }

  /** Opens the file that was looked up, if {@code rights} allow it. */
  public static OpenFile open(PathDescriptor pathFd, Permissions rights) throws IOException {
    requireStoredContent(pathFd);
    return new OpenFile(pathFd.reopen(rights), pathFd.status());
  }

  /** Takes over a client's descriptor, which is its proof that it may read the file. */
  public static OpenFile adopt(int descriptor) throws IOException {
    Path link = Path.of("/proc/self/fd/" + descriptor);
    int flags = LibC.fcntl(descriptor, F_GETFL);
    int mode = flags & O_ACCMODE;
    if ((flags & LibC.O_PATH) != 0 || (mode != LibC.O_RDONLY && mode != O_RDWR)) {
      throw new AccessDeniedException(link.toString());
    }
    try (PathDescriptor pathFd = PathDescriptor.of(link, true)) {
      requireStoredContent(pathFd);
      return new OpenFile(descriptor, pathFd.status());
    }
  }

  private static void requireStoredContent(PathDescriptor pathFd) throws IOException {
    FileStatus status = pathFd.status();
    if (!status.isRegular()) {
      throw new NotRegularFileException(pathFd.path(), status.kind());
    }
    // Such files pose as regular, but their sizes are false and reading some has effects.
    if (status.blocks() == 0 && KERNEL_FILE_SYSTEMS.contains(pathFd.fileSystem())) {
      throw new NotRegularFileException(pathFd.path(), "a kernel interface");
    }
  }

  /** The content; closed with this object. */
  public FileChannel channel() {
    return channel;
  }

  public int descriptor() {
    return descriptor;
  }

  /** The file's state when it was opened. */
  public FileStatus status() {
    return status;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static OpenFile pinAndOpen(Path path, boolean follow) throws IOException {
    try (PathDescriptor pathFd = PathDescriptor.of(path, follow)) {
      return open(pathFd, Permissions.OWN);
    }
  }

  /** Wraps a descriptor in a channel, which then owns it. */
  private static FileChannel channelOf(int descriptor) {
    return new FileInputStream(wrap(descriptor)).getChannel();
  }

  public static FileDescriptor wrap(int descriptor) {
    FileDescriptor wrapper = new FileDescriptor();
    try {
      DESCRIPTOR_NUMBER.setInt(wrapper, descriptor);
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot wrap a descriptor", e);
    }
    return wrapper;
  }

  private static Field descriptorNumberField() {
    try {
      Field field = FileDescriptor.class.getDeclaredField("fd");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError("this JDK's FileDescriptor has no field fd", e);
    }
  }
}
