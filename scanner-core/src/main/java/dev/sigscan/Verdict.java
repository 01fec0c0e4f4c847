package dev.sigscan;

/** The outcome of one scan. */
public enum Verdict {
  /** Every byte was scanned, with no hit. */
  CLEAN,
  /** At least one hit, whatever else happened. */
  INFECTED,
  /** No hit, but a part was not scanned; the report's problems say which and why. */
  INCOMPLETE,
  /** The content could not be scanned. */
  ERROR
}
