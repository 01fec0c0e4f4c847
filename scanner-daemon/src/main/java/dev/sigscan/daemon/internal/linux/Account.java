package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Native;
import java.io.IOException;
import java.nio.file.Path;

/** A user of this machine, with the group that the password database gives it. */
public record Account(String name, int user, int group) {
  /** Makes every thread of this process the user, for good. Only root can. */
  public void become() throws IOException {
    if (ProcessCalls.initgroups(name, group) != 0
        || ProcessCalls.setresgid(group, group, group) != 0
        || ProcessCalls.setresuid(user, user, user) != 0) {
      throw new IOException(
          "cannot become the user " + name + ": " + LibC.strerror(Native.getLastError()));
    }
  }

  /** Gives a file, folder or link to the user. A link is not followed. */
  public void own(Path path) throws IOException {
    FileCalls.check(ProcessCalls.lchown(RawPaths.terminated(path), user, group), path);
  }
}
