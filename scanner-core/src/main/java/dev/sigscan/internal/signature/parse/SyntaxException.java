package dev.sigscan.internal.signature.parse;

/** A fault in one signature's text. */
public final class SyntaxException extends Exception {
  private static final long serialVersionUID = 1;

  private final int index;
  private final String reason;

  /** {@code index} is the fault's place in the line, from 0. */
  public SyntaxException(int index, String reason) {
    super(reason, null, false, false);
    this.index = index;
    this.reason = reason;
  }

  /** The fault's column, from 1. */
  public int column() {
    return index + 1;
  }

  public String reason() {
    return reason;
  }
}
