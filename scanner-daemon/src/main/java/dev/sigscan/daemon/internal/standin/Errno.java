package dev.sigscan.daemon.internal.standin;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.SafeText;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Gives an I/O failure the text that the C library's {@code strerror} has for it. */
final class Errno {
  private Errno() {}

  static String text(IOException failure) {
    if (failure instanceof NoSuchFileException missing) {
      return leadsThroughFile(missing) ? "Not a directory" : "No such file or directory";
    }
    return failure instanceof AccessDeniedException
        ? "Permission denied"
        : SafeText.of(Problem.of(failure).message());
  }

  /** Whether a link leads to nothing, or in a circle. */
  static boolean isDeadEnd(IOException failure) {
    return failure instanceof NoSuchFileException
        || text(failure).equals("Too many levels of symbolic links");
  }

  /** One exception stands for both errors. */
  private static boolean leadsThroughFile(NoSuchFileException failure) {
    for (File above = new File(String.valueOf(failure.getFile())).getParentFile();
        above != null;
        above = above.getParentFile()) {
      if (above.exists()) {
        return !above.isDirectory();
      }
    }
    return false;
  }
}
