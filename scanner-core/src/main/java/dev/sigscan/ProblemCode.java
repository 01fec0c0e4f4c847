package dev.sigscan;

import java.util.Locale;

/**
 * The stable codes of problems. Clients act on them, so none is ever renamed; more may be added.
 */
public enum ProblemCode {
  NOT_FOUND,
  ACCESS_DENIED,
  NOT_A_FILE,
  READ_FAILED,
  CHANGED,
  CANCELLED,
  HIT_LIMIT,
  MEMORY_LIMIT,
  REGEX_LIMIT,
  DEPTH_LIMIT,
  MEMBER_LIMIT,
  SIZE_LIMIT,
  FILE_SIZE_LIMIT,
  TIME_LIMIT,
  ENCRYPTED,
  DAMAGED,
  UNSUPPORTED,
  INTERNAL;

  /** The code as reports spell it, such as {@code not-found}. */
  public String text() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
