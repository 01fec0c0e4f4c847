package dev.sigscan.internal.format;

/** How sure it is that a content is a file of some format. */
public enum Recognition {
  NONE,
  /** Worth a try, but the likeness may be chance: if reading fails, that is no problem. */
  GUESS,
  CERTAIN;

  public static Recognition certainIf(boolean recognised) {
    return recognised ? CERTAIN : NONE;
  }

  public static Recognition guessIf(boolean recognised) {
    return recognised ? GUESS : NONE;
  }
}
