package dev.sigscan.daemon.internal.cli.output;

import dev.sigscan.DatabaseException;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.FailureText;
import java.nio.file.FileSystemException;
import java.util.Arrays;

/** Words the failures that end a command. */
public final class Failures {
  private Failures() {}

  /** Tells the user what went wrong, and returns the exit status. */
  public static int explain(Terminal terminal, Exception failure) {
    if (failure instanceof DatabaseException unusable) {
      DatabaseWarnings.warnOfSkipped(terminal, unusable.diagnostics());
    }
    terminal.warn(describe(failure));
    if (failure instanceof RuntimeException) {
      Arrays.stream(failure.getStackTrace()).forEach(frame -> terminal.note("\tat " + frame));
    }
    return ExitStatus.FAILED;
  }

  public static String describe(Throwable failure) {
    if (failure instanceof OutOfMemoryError || failure instanceof StackOverflowError) {
      return FailureText.unexpected(failure);
    } else if (failure instanceof FileSystemException named) {
      return named.getFile() + ": " + Problem.of(named).message();
    }
    boolean expected = failure instanceof Exception && !(failure instanceof RuntimeException);
    String message = failure.getMessage();
    return expected && message != null ? message : "internal error: " + failure;
  }
}
