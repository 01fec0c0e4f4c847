package dev.sigscan.text;

import java.io.IOException;

/** A file could be read, but not as text. */
public final class UnreadableTextException extends IOException {
  private static final long serialVersionUID = 1;

  public UnreadableTextException(String reason) {
    super(reason);
  }
}
