package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.internal.report.ScanProblem;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Words a failure as the C library does. */
final class Errno {
  private Errno() {}

  static String text(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "No such file or directory";
    }
    return failure instanceof AccessDeniedException
        ? "Permission denied"
        : SafeText.of(ScanProblem.of(failure).message());
  }
}
