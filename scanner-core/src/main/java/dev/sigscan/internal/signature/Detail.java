package dev.sigscan.internal.signature;

/** How much must be known about the occurrences of a pattern, from least to most. */
public enum Detail {
  FIRST,
  COUNT,
  ALL;

  public Detail orMore(Detail other) {
    return compareTo(other) > 0 ? this : other;
  }
}
