package dev.sigscan.daemon.internal.linux.file;

import com.sun.jna.Native;
import dev.sigscan.daemon.internal.linux.Account;
import dev.sigscan.daemon.internal.linux.FileCalls;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Opens a log file for appending. It takes care over links, since root often keeps a log in a
 * folder that another user can write to.
 */
public final class AppendOnlyFile {
  private static final int AT_FDCWD = -100;
  private static final int WRITE_AT_END = 0x401;
  private static final int CREATE_NEW = 0xc0;

  private AppendOnlyFile() {}

  /**
   * Opens or creates a file. Root follows a link in the last name only if it is root's, as {@code
   * /dev/stdout} is. An interrupt does not close the stream.
   *
   * @param owner who gets the file, if it is new
   */
  public static OutputStream open(Path path, int mode, Optional<Account> owner) throws IOException {
    byte[] name = RawPaths.terminated(path);
    int flags = WRITE_AT_END | LibC.O_CLOEXEC;
    int descriptor = FileCalls.openat(AT_FDCWD, name, flags | CREATE_NEW, mode);
    if (descriptor < 0 && Native.getLastError() == FileCalls.EEXIST) {
      FileStatus found = FileStatus.of(path);
      boolean follow = found.isLink() && (found.owner() == 0 || LibC.geteuid() != 0);
      descriptor = FileCalls.openat(AT_FDCWD, name, flags | (follow ? 0 : LibC.O_NOFOLLOW), 0);
    } else if (descriptor >= 0 && owner.isPresent()) {
      FileCalls.fchown(descriptor, owner.get().user(), owner.get().group());
    }
    FileCalls.check(descriptor, path);
    return new FileOutputStream(OpenFile.wrap(descriptor));
  }
}
