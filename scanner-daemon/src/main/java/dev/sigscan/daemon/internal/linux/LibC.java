package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Calls into the C library, for x86-64 and AArch64. Paths are NUL-terminated bytes. */
public final class LibC {
  public static final int O_RDONLY = 0;
  public static final int O_NONBLOCK = 0x800;
  public static final int O_NOFOLLOW = Platform.isARM() ? 0x8000 : 0x20000;
  public static final int O_CLOEXEC = 0x80000;
  public static final int O_PATH = 0x200000;

  private static final int EPERM = 1;
  private static final int ENOENT = 2;
  public static final int EACCES = 13;
  private static final int ENOTDIR = 20;

  static {
    // Unless this is set, JNA runs ldconfig to learn where libraries are. This one is loaded
    // already.
    System.getProperties().putIfAbsent("jna.platform.library.path", "");
    Native.register(LibC.class, Platform.C_LIBRARY_NAME);
  }

  private LibC() {}

  /** The effective user id of this process. */
  public static native int geteuid();

  public static native int open(byte[] path, int flags);

  public static native int openat(int folder, byte[] path, int flags);

  public static native int close(int descriptor);

  static native int clock_gettime(int clock, long[] time);

  public static native int fcntl(int descriptor, int command);

  public static native long recvmsg(int socket, Pointer message, int flags);

  public static native long readlinkat(int folder, byte[] path, byte[] target, long size);

  public static native long getxattr(byte[] path, byte[] name, byte[] value, long size);

  public static native int getsockopt(int socket, int level, int option, int[] value, int[] size);

  static native int getegid();

  static native int getgroups(int size, int[] groups);

  public static native int setfsuid(int user);

  public static native int setfsgid(int group);

  static native int capget(int[] header, int[] sets);

  public static native long syscall(long number, long count, int[] values);

  static native @Nullable Pointer getpwnam(String name);

  static native @Nullable Pointer getgrnam(String name);

  public static native int statx(int folder, byte[] path, int flags, int mask, byte[] result);

  public static native int fstatfs(int descriptor, long[] result);

  public static native String strerror(int errno);

  /** Describes the error of this thread's last call, with the types that {@link Files} throws. */
  public static IOException lastFailure(Path path) {
    return failure(Native.getLastError(), path);
  }

  public static IOException failure(int errno, Path path) {
    return switch (errno) {
      case ENOENT, ENOTDIR -> new NoSuchFileException(path.toString());
      case EPERM, EACCES -> new AccessDeniedException(path.toString());
      default -> new FileSystemException(path.toString(), null, strerror(errno));
    };
  }
}
