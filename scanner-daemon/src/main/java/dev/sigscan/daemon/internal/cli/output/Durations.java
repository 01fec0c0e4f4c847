package dev.sigscan.daemon.internal.cli.output;

import dev.sigscan.text.Plural;
import java.time.Duration;

/** Words a span of time for people. */
public final class Durations {
  private Durations() {}

  /** The two largest units, as in "3 h 12 min". A negative span counts as none. */
  public static String text(Duration span) {
    if (span.toDays() > 0) {
      return Plural.of(span.toDays(), "day") + part(span.toHoursPart(), "h");
    } else if (span.toHours() > 0) {
      return span.toHours() + " h" + part(span.toMinutesPart(), "min");
    } else if (span.toMinutes() > 0) {
      return span.toMinutes() + " min" + part(span.toSecondsPart(), "s");
    }
    return Math.max(0, span.toSeconds()) + " s";
  }

  private static String part(int count, String unit) {
    return count == 0 ? "" : " " + count + " " + unit;
  }
}
