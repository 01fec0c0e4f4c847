package dev.sigscan.daemon.internal.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import java.util.regex.Pattern;

/**
 * The text of a log entry. Callers escape untrusted names; this covers what libraries log, so that
 * a message stays on one line and no line of a stack trace starts where an entry would.
 */
public final class LogText {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private LogText() {}

  /** The message after {@code start}, then each line of a stack trace after {@code traceStart}. */
  public static String of(ILoggingEvent event, String start, String traceStart) {
    StringBuilder text = new StringBuilder(start);
    text.append(maskControls(String.valueOf(event.getFormattedMessage()))).append('\n');
    if (event.getThrowableProxy() != null) {
      for (String line : ThrowableProxyUtil.asString(event.getThrowableProxy()).lines().toList()) {
        text.append(traceStart)
            .append("    ")
            .append(maskControls(line.replace("\t", "    ")))
            .append('\n');
      }
    }
    return text.toString();
  }

  /** The text with a question mark for each control or invisible format character. */
  public static String maskControls(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
