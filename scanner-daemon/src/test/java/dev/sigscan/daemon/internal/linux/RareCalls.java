package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** File operations that Java does not offer. */
public final class RareCalls {
  private static final int AT_FDCWD = -100;
  private static final int AT_SYMLINK_FOLLOW = 0x400;
  private static final int O_WRONLY = 1;
  private static final int O_TMPFILE = Platform.isARM() ? 0x404000 : 0x410000;
  private static final long SYS_RENAMEAT2 = Platform.isARM() ? 276 : 316;
  private static final long RENAME_EXCHANGE = 2;

  private RareCalls() {}

  /** Swaps two names in one step. */
  public static void exchange(Path one, Path other) throws IOException {
    byte[] from = RawPaths.terminated(one);
    byte[] to = RawPaths.terminated(other);
    FileCalls.check(
        FileCalls.syscall(SYS_RENAMEAT2, AT_FDCWD, from, AT_FDCWD, to, RENAME_EXCHANGE), one);
  }

  /** Makes a file without a name in a folder, opens it for writing, and then gives it a name. */
  public static FileChannel linkUnnamedFile(Path folder, Path name) throws IOException {
    int flags = O_TMPFILE | O_WRONLY | LibC.O_CLOEXEC;
    int descriptor = FileCalls.openat(AT_FDCWD, RawPaths.terminated(folder), flags, 0600);
    FileCalls.check(descriptor, folder);
    try {
      Path unnamed = Path.of("/proc/self/fd/" + descriptor);
      byte[] from = RawPaths.terminated(unnamed);
      FileCalls.check(
          FileCalls.linkat(AT_FDCWD, from, AT_FDCWD, RawPaths.terminated(name), AT_SYMLINK_FOLLOW),
          name);
      return FileChannel.open(unnamed, StandardOpenOption.WRITE);
    } finally {
      LibC.close(descriptor);
    }
  }
}
