package dev.sigscan.daemon.internal.cli.daemon;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LevelToSyslogSeverity;
import ch.qos.logback.core.LayoutBase;
import dev.sigscan.daemon.internal.log.LogText;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Starts each log entry with its time and level. */
final class LogLayout extends LayoutBase<ILoggingEvent> {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
          .withZone(ZoneId.systemDefault());

  private final boolean forJournal;

  /** The journal keeps the time itself, and takes the level from a prefix on each line. */
  LogLayout(boolean forJournal) {
    this.forJournal = forJournal;
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    String priority = forJournal ? "<" + LevelToSyslogSeverity.convert(event) + ">" : "";
    if (forJournal) {
      return LogText.of(event, priority, priority);
    }
    String level = event.getLevel().toString();
    String padding = " ".repeat("ERROR ".length() - level.length());
    return LogText.of(event, TIME.format(event.getInstant()) + " " + level + padding, "");
  }
}
