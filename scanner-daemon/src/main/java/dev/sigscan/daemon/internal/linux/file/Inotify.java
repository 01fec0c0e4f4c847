package dev.sigscan.daemon.internal.linux.file;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** An inotify instance. One thread uses it; any thread may {@link #wake()} that one. */
public final class Inotify implements Closeable {
  public static final int MODIFY = 0x2;
  public static final int ATTRIBUTES = 0x4;
  public static final int CLOSE_WRITE = 0x8;
  public static final int MOVED_FROM = 0x40;
  public static final int MOVED_TO = 0x80;
  public static final int CREATE = 0x100;
  public static final int DELETE = 0x200;
  public static final int MOVE_SELF = 0x800;
  public static final int UNMOUNT = 0x2000;
  public static final int QUEUE_OVERFLOW = 0x4000;
  public static final int IGNORED = 0x8000;
  public static final int ONLY_FOLDER = 0x1000000;
  public static final int DONT_FOLLOW = 0x2000000;
  public static final int EXCLUDE_UNLINKED = 0x4000000;
  public static final int ADD_TO_MASK = 0x20000000;
  public static final int IS_FOLDER = 0x40000000;

  /** Stands for a watch when {@code fs.inotify.max_user_watches} is used up. */
  public static final int NO_WATCH_LEFT = -1;

  /** The magic numbers that {@code statfs} gives. */
  private static final Set<Long> SHARED_FILE_SYSTEMS =
      Set.of(
          0x6969L, // NFS
          0x65735546L, // FUSE
          0x517bL, // SMB
          0xff534d42L, // CIFS
          0xfe534d42L, // SMB2
          0x01021997L, // 9P
          0x00c36400L, // Ceph
          0x5346414fL, // OpenAFS
          0x6b414653L, // kAFS
          0x73757245L, // Coda
          0x7461636fL, // OCFS2
          0x01161970L, // GFS2
          0x0bd00bd0L, // Lustre
          0x786f4256L, // vboxsf
          0x47504653L, // GPFS
          0x19830326L); // BeeGFS

  private static final int EINTR = 4;
  private static final int EAGAIN = 11;
  private static final int EMFILE = 24;
  private static final int ENOSPC = 28;
  private static final int POLLIN = 1;
  private static final int FLAGS = LibC.O_CLOEXEC | LibC.O_NONBLOCK;
  private static final Path SUBJECT = Path.of("inotify");

  static {
    Native.register(Inotify.class, Platform.C_LIBRARY_NAME);
  }

  /** One event. The name is relative to the watched folder, and empty for that folder itself. */
  public record InotifyEvent(int watch, int mask, Path name) {
    /** Whether any of these bits is set. */
    public boolean has(int bits) {
      return (mask & bits) != 0;
    }
  }

  private final int descriptor;
  private final int wakeUp;
  private final byte[] buffer = new byte[64 << 10];
  private boolean closed;

  public Inotify() throws IOException {
    descriptor = inotify_init1(FLAGS);
    if (descriptor < 0) {
      throw Native.getLastError() == EMFILE
          ? new IOException("out of inotify instances; raise sysctl fs.inotify.max_user_instances")
          : LibC.lastFailure(SUBJECT);
    }
    wakeUp = eventfd(0, FLAGS);
    if (wakeUp < 0) {
      IOException failure = LibC.lastFailure(SUBJECT);
      LibC.close(descriptor);
      throw failure;
    }
  }

  /** Whether the folder is on a file system that can change without this kernel's knowledge. */
  public static boolean missesChanges(Path folder) {
    try (PathDescriptor pathFd = PathDescriptor.of(folder, true)) {
      return SHARED_FILE_SYSTEMS.contains(pathFd.fileSystem());
    } catch (IOException e) {
      return false; // Adding a watch fails too, and names the cause.
    }
  }

  /** Returns the watch, which is the same for every name of a folder, or {@link #NO_WATCH_LEFT}. */
  public int addWatch(Path folder, int mask) throws IOException {
    int watch = inotify_add_watch(descriptor, RawPaths.terminated(folder), mask);
    if (watch < 0 && Native.getLastError() != ENOSPC) {
      throw LibC.lastFailure(folder);
    }
    return watch < 0 ? NO_WATCH_LEFT : watch;
  }

  /** Removes a watch, unless the kernel has done so already. */
  public void removeWatch(int watch) {
    inotify_rm_watch(descriptor, watch);
  }

  /** Waits for events. Returns none after the timeout, a signal or {@link #wake()}. */
  public List<InotifyEvent> await(Duration timeout) throws IOException {
    // Two of struct pollfd. On a little-endian machine, "events" is the low half of the second int.
    int[] descriptors = {descriptor, POLLIN, wakeUp, POLLIN};
    long length =
        poll(descriptors, 2, (int) timeout.toMillis()) < 0
            ? -1
            : read(descriptor, buffer, buffer.length);
    if (length >= 0) {
      return parse(ByteBuffer.wrap(buffer, 0, (int) length).order(ByteOrder.nativeOrder()));
    }
    int errno = Native.getLastError();
    if (errno == EINTR || errno == EAGAIN) {
      return List.of();
    }
    throw LibC.lastFailure(SUBJECT);
  }

  /** Makes the present and every later {@link #await} return at once. */
  public synchronized void wake() {
    if (!closed) {
      eventfd_write(wakeUp, 1);
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      LibC.close(descriptor);
      LibC.close(wakeUp);
    }
  }

  /** Each struct inotify_event is: watch, mask, cookie, length, and a name padded with NULs. */
  private static List<InotifyEvent> parse(ByteBuffer events) {
    List<InotifyEvent> notices = new ArrayList<>();
    while (events.hasRemaining()) {
      int watch = events.getInt();
      int mask = events.getInt();
      events.position(events.position() + Integer.BYTES);
      byte[] padded = new byte[events.getInt()];
      events.get(padded);
      int length = 0;
      while (length < padded.length && padded[length] != 0) {
        length++;
      }
      notices.add(new InotifyEvent(watch, mask, RawPaths.of(Arrays.copyOf(padded, length))));
    }
    return notices;
  }

  private static native int inotify_init1(int flags);

  private static native int inotify_add_watch(int descriptor, byte[] path, int mask);

  private static native int inotify_rm_watch(int descriptor, int watch);

  private static native int eventfd(int value, int flags);

  private static native int eventfd_write(int descriptor, long value);

  private static native int poll(int[] descriptors, long count, int timeoutMillis);

  private static native long read(int descriptor, byte[] buffer, long length);
}
