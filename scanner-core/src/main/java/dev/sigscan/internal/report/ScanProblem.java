package dev.sigscan.internal.report;

import dev.sigscan.Problem;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Optional;

/** A problem. */
public record ScanProblem(
    String code, String message, List<String> member, Optional<String> container)
    implements Problem {
  /** A problem that no container's reader has raised. */
  public ScanProblem(String code, String message, List<String> member) {
    this(code, message, member, Optional.empty());
  }

  /** A problem with the scanned content itself. */
  public static ScanProblem of(ProblemCode code, String message) {
    return new ScanProblem(code.text(), message, List.of());
  }

  /** Names the cause of a failure to open or read a file. */
  public static ScanProblem of(IOException failure) {
    if (failure instanceof LimitException limit) {
      return of(limit.code(), String.valueOf(limit.getMessage()));
    } else if (failure instanceof NoSuchFileException) {
      return of(ProblemCode.NOT_FOUND, "no such file or folder");
    } else if (failure instanceof AccessDeniedException) {
      return of(ProblemCode.ACCESS_DENIED, "permission denied");
    } else if (failure instanceof InterruptedIOException
        || failure instanceof ClosedByInterruptException) {
      return of(ProblemCode.CANCELLED, "the scan was cancelled");
    }
    String reason =
        failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
    return of(
        failure instanceof EOFException ? ProblemCode.CHANGED : ProblemCode.READ_FAILED,
        reason != null ? reason : failure.toString());
  }
}
