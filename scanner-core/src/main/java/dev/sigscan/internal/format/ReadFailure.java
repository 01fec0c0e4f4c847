package dev.sigscan.internal.format;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.report.LimitException;
import java.io.EOFException;

/**
 * Why a reader failed, as the code and message of a problem in the report. The libraries' own
 * messages mean little to users.
 */
public record ReadFailure(ProblemCode code, String message) {
  private static final int DEEPEST_CAUSE = 8;

  /** Explains what the reader of the named format threw. */
  public static ReadFailure of(Throwable failure, String format) {
    Throwable cause = failure;
    // A library may have wrapped it.
    for (int i = 0; cause != null && i < DEEPEST_CAUSE; i++, cause = cause.getCause()) {
      if (cause instanceof LimitException limit) {
        return new ReadFailure(limit.code(), String.valueOf(limit.getMessage()));
      } else if (cause instanceof DamageException) {
        return new ReadFailure(ProblemCode.DAMAGED, String.valueOf(cause.getMessage()));
      } else if (cause instanceof EOFException) {
        return new ReadFailure(ProblemCode.DAMAGED, "the " + format + " data is cut short");
      } else if (cause instanceof OutOfMemoryError) {
        return new ReadFailure(
            ProblemCode.MEMORY_LIMIT, "unpacking needs more memory than there is");
      } else if (cause instanceof StackOverflowError) {
        return new ReadFailure(
            ProblemCode.DEPTH_LIMIT, "the " + format + " data is nested too deeply");
      } else if (cause instanceof LinkageError) {
        return new ReadFailure(
            ProblemCode.UNSUPPORTED, "the reader for " + format + " cannot run on this system");
      }
    }
    return new ReadFailure(ProblemCode.DAMAGED, "the " + format + " data is corrupt");
  }
}
