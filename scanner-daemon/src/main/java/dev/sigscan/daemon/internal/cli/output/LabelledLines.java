package dev.sigscan.daemon.internal.cli.output;

import dev.sigscan.daemon.internal.files.SafeText;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lines of the form "Label: text", aligned at the colon. A repeated label is shown once. */
public final class LabelledLines {
  private static final int LABEL_WIDTH = 12;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss z", Locale.US);

  private final List<String> lines = new ArrayList<>();
  private String lastLabel = "";

  /** An ISO instant in local time and as an age. Any other text is returned as it is. */
  public static String moment(String instant, Instant now) {
    try {
      Instant then = Instant.parse(instant);
      String time = TIME.format(then.atZone(ZoneId.systemDefault()));
      Duration age = Duration.between(then, now);
      return time + "; " + Durations.text(age.abs()) + (age.isNegative() ? " from now" : " ago");
    } catch (DateTimeException e) {
      return instant;
    }
  }

  public void add(String label, String untrusted) {
    addEscaped(label, SafeText.of(untrusted));
  }

  public void addEscaped(String label, String text) {
    String head = label.equals(lastLabel) ? "" : label + ":";
    lines.add(" ".repeat(Math.max(0, LABEL_WIDTH - head.length())) + head + " " + text);
    lastLabel = label;
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }
}
