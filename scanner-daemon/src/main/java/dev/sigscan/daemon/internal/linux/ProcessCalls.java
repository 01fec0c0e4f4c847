package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Path;

/** The calls into the C library with which a daemon leaves root and its terminal. */
public final class ProcessCalls {
  private static final int O_RDWR = 2;

  static {
    Native.register(ProcessCalls.class, Platform.C_LIBRARY_NAME);
  }

  private ProcessCalls() {}

  /** Leaves the caller's session and folder, and points the standard streams to /dev/null. */
  public static void detach() throws IOException {
    Path nothing = Path.of("/dev/null");
    int descriptor = LibC.open(RawPaths.terminated(nothing), O_RDWR | LibC.O_CLOEXEC);
    FileCalls.check(descriptor, nothing);
    setsid();
    chdir("/");
    for (int standard = 2; standard >= 0; standard--) {
      dup2(descriptor, standard);
    }
    LibC.close(descriptor);
  }

  static native int initgroups(String user, int group);

  static native int setresgid(int real, int effective, int saved);

  static native int setresuid(int real, int effective, int saved);

  static native int lchown(byte[] path, int user, int group);

  private static native int setsid();

  private static native int chdir(String path);

  private static native int dup2(int from, int to);
}
