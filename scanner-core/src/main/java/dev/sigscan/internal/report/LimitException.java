package dev.sigscan.internal.report;

import dev.sigscan.ProblemCode;
import java.io.IOException;

/** A limit stopped part of a scan. It is an IOException so that it passes through streams. */
public final class LimitException extends IOException {
  private static final long serialVersionUID = 1;

  private final ProblemCode code;

  public LimitException(ProblemCode code, String message) {
    super(message);
    this.code = code;
  }

  public ProblemCode code() {
    return code;
  }
}
