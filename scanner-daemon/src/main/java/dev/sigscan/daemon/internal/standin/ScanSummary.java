package dev.sigscan.daemon.internal.standin;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The SCAN SUMMARY that ends a run of clamscan or clamdscan. Its counts also give the exit status.
 */
final class ScanSummary {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("yyyy:MM:dd HH:mm:ss", Locale.ROOT)
          .withZone(ZoneId.systemDefault());

  private final Instant start = Instant.now();
  long infected;
  long errors;
  long unread;
  private final Map<String, Long> failedActions = new LinkedHashMap<>();

  /** Whether something failed that the original does not count among the errors. */
  boolean failed;

  /** Counts a file that was not "removed", "moved" or "copied". */
  void countNot(String participle) {
    failedActions.merge(participle, 1L, Long::sum);
  }

  int exitStatus() {
    if (infected > 0) {
      return 1;
    }
    return errors > 0 || failed ? 2 : 0;
  }

  /** The lines {@code before} and {@code after} are the program's own. */
  void print(ScanPrinter out, List<String> before, List<String> after) throws IOException {
    List<String> lines = new ArrayList<>(List.of("", "----------- SCAN SUMMARY -----------"));
    lines.addAll(before);
    lines.add("Infected files: " + infected);
    if (errors > 0) {
      lines.add("Total errors: " + errors);
    }
    failedActions.forEach((participle, count) -> lines.add("Not " + participle + ": " + count));
    if (unread > 0) {
      lines.add("Not read in full: " + unread);
    }
    lines.addAll(after);
    Instant end = Instant.now();
    Duration time = Duration.between(start, end);
    lines.add(
        String.format(
            Locale.ROOT,
            "Time: %.3f sec (%d m %d s)",
            time.toMillis() / 1e3,
            time.toMinutes(),
            time.toSecondsPart()));
    lines.add("Start Date: " + DATE.format(start));
    lines.add("End Date:   " + DATE.format(end));
    for (String line : lines) {
      out.say(line);
    }
  }
}
