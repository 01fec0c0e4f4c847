package dev.sigscan.internal.signature;

/** The numbers from {@code min} to {@code max}, both included. */
public record Range(long min, long max) {
  public static final Range ALL = new Range(0, Long.MAX_VALUE);

  public boolean contains(long value) {
    return value >= min && value <= max;
  }
}
