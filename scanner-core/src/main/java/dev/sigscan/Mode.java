package dev.sigscan;

/** Which hits a report lists. */
public enum Mode {
  /** The first occurrence of every signature that matches. */
  EACH_SIGNATURE,
  /** One hit; the scan stops there. */
  FIRST_HIT,
  /** Every occurrence, overlapping ones too. */
  OCCURRENCES,
  /** The first occurrence of every signature that matches, with its number of occurrences. */
  COUNT
}
