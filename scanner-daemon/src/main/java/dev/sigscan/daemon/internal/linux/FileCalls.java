package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;

/** The calls into the C library that change files, or read what Java cannot. */
public final class FileCalls {
  public static final int EEXIST = 17;
  public static final int EINVAL = 22;
  public static final int ENOSYS = 38;
  public static final int ENODATA = 61;
  public static final int ENOTSUP = 95;

  static {
    Native.register(FileCalls.class, Platform.C_LIBRARY_NAME);
  }

  private FileCalls() {}

  public static native int openat(int folder, byte[] name, int flags, int mode);

  /** For renameat2, which not every C library wraps. */
  public static native long syscall(
      long number, long fromFolder, byte[] from, long toFolder, byte[] to, long flags);

  public static native int renameat(int fromFolder, byte[] from, int toFolder, byte[] to);

  public static native int linkat(int fromFolder, byte[] from, int toFolder, byte[] to, int flags);

  public static native int unlinkat(int folder, byte[] name, int flags);

  public static native int fsync(int descriptor);

  public static native int fchown(int descriptor, int owner, int group);

  public static native int fchmod(int descriptor, int mode);

  public static native int futimens(int descriptor, long[] times);

  public static native long listxattr(byte[] path, byte[] names, long size);

  public static native int fsetxattr(
      int descriptor, byte[] name, byte[] value, long size, int flags);

  public static native int fremovexattr(int descriptor, byte[] name);

  public static void check(long result, Path shown) throws IOException {
    if (result < 0) {
      throw Native.getLastError() == EEXIST
          ? new FileAlreadyExistsException(shown.toString(), null, "the name is taken")
          : LibC.lastFailure(shown);
    }
  }
}
