package dev.sigscan.daemon.internal.linux.file;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.sigscan.daemon.internal.linux.Capabilities;
import dev.sigscan.daemon.internal.linux.Credentials;
import dev.sigscan.daemon.internal.linux.LibC;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Has the kernel check a client's file permissions: the calling thread takes the client's
 * file-system ids for one system call. Leaving user 0 also switches off the thread's capabilities
 * to override permissions.
 */
final class ImpersonatedPermissions extends Permissions {
  /** Called by number, because the C library's setgroups changes every thread. */
  private static final long SYS_SETGROUPS = Platform.isARM() ? 159 : 116;

  private final Ids client;
  private final Ids own;

  ImpersonatedPermissions(Credentials client, Credentials own) {
    this.client = new Ids(client);
    this.own = new Ids(own);
  }

  @Override
  int open(int folder, byte[] name, int flags, Path shown) throws IOException {
    int descriptor = -1;
    int errno = LibC.EACCES;
    // No class may be loaded and no thread started in here: both would get the client's rights.
    boolean couldOverride = Capabilities.overridesPermissions();
    try {
      if (client.assume() && !(couldOverride && Capabilities.overridesPermissions())) {
        descriptor = LibC.openat(folder, name, flags);
        errno = Native.getLastError();
      }
    } finally {
      own.assume();
    }
    if (descriptor < 0) {
      throw LibC.failure(errno, shown);
    }
    return descriptor;
  }

  private static final class Ids {
    private final int user;
    private final int group;
    private final int[] groups;

    Ids(Credentials ids) {
      user = ids.user();
      group = ids.group();
      groups = ids.otherGroups().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Returns whether it worked. The setfs calls report no errors, only the id before the call. */
    boolean assume() {
      LibC.setfsuid(user);
      LibC.setfsgid(group);
      return LibC.syscall(SYS_SETGROUPS, groups.length, groups) == 0
          && LibC.setfsuid(-1) == user
          && LibC.setfsgid(-1) == group;
    }
  }
}
