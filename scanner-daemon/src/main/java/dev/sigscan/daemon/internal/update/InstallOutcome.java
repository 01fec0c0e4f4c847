package dev.sigscan.daemon.internal.update;

import java.util.Locale;

/**
 * The result of a request to install or roll back a bundle, if it did not fail.
 *
 * @param version the version that is installed now
 */
record InstallOutcome(Kind kind, long version) {
  enum Kind {
    INSTALLED,
    UP_TO_DATE,
    /** What is on offer was rolled back. */
    HELD_BACK,
    ROLLED_BACK
  }

  String word() {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
