package dev.sigscan.internal.signature;

import dev.sigscan.internal.content.Ascii;

/** What may lie next to a match. The content's own ends satisfy every edge. */
public enum BoundaryKind {
  /** ClamAV's word boundaries: its own choice of separators, different on each side. */
  WORD_START,
  WORD_END,
  LINE_START,
  LINE_END,
  AFTER_NON_ALPHANUMERIC,
  BEFORE_NON_ALPHANUMERIC,
  /** The same for text with a zero after each byte. */
  AFTER_NON_WIDE_ALPHANUMERIC,
  BEFORE_NON_WIDE_ALPHANUMERIC;

  /** Stands for a byte outside the content. */
  public static final int OUTSIDE = -1;

  /** Tests the position in the middle of four bytes. */
  public boolean holds(int earlier, int before, int after, int next) {
    return switch (this) {
      case WORD_START -> before == OUTSIDE || "\n -./<@_".indexOf(before) >= 0;
      case WORD_END -> after == OUTSIDE || "\n\r \"'-/=>_".indexOf(after) >= 0;
      case LINE_START -> before == OUTSIDE || before == '\n';
      case LINE_END -> after == OUTSIDE || after == '\n' || (after == '\r' && next == '\n');
      case AFTER_NON_ALPHANUMERIC -> !Ascii.isLetterOrDigit(before);
      case BEFORE_NON_ALPHANUMERIC -> !Ascii.isLetterOrDigit(after);
      case AFTER_NON_WIDE_ALPHANUMERIC -> !Ascii.isLetterOrDigit(earlier) || before != 0;
      case BEFORE_NON_WIDE_ALPHANUMERIC -> !Ascii.isLetterOrDigit(after) || next != 0;
    };
  }
}
