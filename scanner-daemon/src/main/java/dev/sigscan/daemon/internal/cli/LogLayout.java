package dev.sigscan.daemon.internal.cli;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.classic.util.LevelToSyslogSeverity;
import ch.qos.logback.core.LayoutBase;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The text of a log entry. Callers escape untrusted names; this covers what libraries log, so that
 * a message stays on one line and no line of a stack trace starts where an entry would.
 */
final class LogLayout extends LayoutBase<ILoggingEvent> {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
          .withZone(ZoneId.systemDefault());
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private final boolean forJournal;

  /** The journal keeps the time itself, and takes the level from a prefix on each line. */
  LogLayout(boolean forJournal) {
    this.forJournal = forJournal;
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    String priority = forJournal ? "<" + LevelToSyslogSeverity.convert(event) + ">" : "";
    StringBuilder text = new StringBuilder(priority);
    if (!forJournal) {
      String level = event.getLevel().toString();
      text.append(TIME.format(event.getInstant()));
      text.append(' ').append(level).append(" ".repeat("ERROR ".length() - level.length()));
    }
    text.append(harmless(String.valueOf(event.getFormattedMessage()))).append('\n');
    if (event.getThrowableProxy() != null) {
      for (String line : ThrowableProxyUtil.asString(event.getThrowableProxy()).lines().toList()) {
        text.append(priority)
            .append("    ")
            .append(harmless(line.replace("\t", "    ")))
            .append('\n');
      }
    }
    return text.toString();
  }

  private static String harmless(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
