package dev.sigscan.internal.signature;

/** How much must be known about the occurrences of a pattern, from least to most. */
public enum OccurrenceDetail {
  FIRST,
  COUNT,
  ALL;

  public OccurrenceDetail orMore(OccurrenceDetail other) {
    return compareTo(other) > 0 ? this : other;
  }
}
