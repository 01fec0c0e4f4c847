package dev.sigscan.internal.match.pattern;

/** The positions from {@code from} up to, but without, {@code to}. */
public record Span(long from, long to) {
  public long length() {
    return to - from;
  }
}
