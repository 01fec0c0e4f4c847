package dev.sigscan.internal.match;

import dev.sigscan.internal.signature.Offset;

/** The positions from {@code from} up to, but without, {@code to}. */
public record Span(long from, long to) {
  public long length() {
    return to - from;
  }

  /** Where an offset lets a match start in content of this size. */
  static Span of(Offset offset, long size) {
    long first = offset.delta() + (offset.anchor() == Offset.Anchor.END ? size : 0);
    // As in ClamAV, an offset before the start is not rescued by its shift.
    return first < 0 ? new Span(0, 0) : new Span(first, first + offset.shift() + 1);
  }
}
