package dev.sigscan;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Optional;

/** A reason why content, or a part of it, was not scanned. */
public interface Problem {
  /** A stable code for programs, such as {@code not-found}. */
  String code();

  /** The cause, for people. It may quote untrusted text. */
  String message();

  /** The names that lead to the member concerned; empty for the content itself. */
  List<String> member();

  /** The kind of container that has the problem, as {@link ScannedMember#type()} names it. */
  default Optional<String> container() {
    return Optional.empty();
  }

  /** Whether the problem has this code. */
  default boolean is(ProblemCode code) {
    return code.text().equals(code());
  }

  /** A problem with all its fields, such as one that was read from a stored report. */
  static Problem of(String code, String message, List<String> member, Optional<String> container) {
    return new ProblemRecord(code, message, List.copyOf(member), container);
  }

  /** A problem with the scanned content itself. */
  static Problem of(ProblemCode code, String message) {
    return of(code.text(), message, List.of(), Optional.empty());
  }

  /**
   * Names the cause of a failure to open or read a file. The message leaves out the file's name.
   */
  static Problem of(IOException failure) {
    if (failure instanceof NoSuchFileException) {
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
