package dev.sigscan.internal.format;

import java.io.IOException;

/** Thrown by a reader when data breaks the rules of its format. The message is shown to users. */
public final class DamageException extends IOException {
  private static final long serialVersionUID = 1;

  public DamageException(String message) {
    super(message);
  }

  public DamageException(String message, Throwable cause) {
    super(message, cause);
  }
}
