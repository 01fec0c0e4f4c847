package dev.sigscan.daemon.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LevelToSyslogSeverity;
import ch.qos.logback.core.AppenderBase;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.LogSettings;
import dev.sigscan.daemon.internal.linux.Account;
import dev.sigscan.daemon.internal.linux.socket.UnixDatagrams;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Sends the log where a {@code clamd.conf} says, in clamd's layout. */
public final class ClamdLogs {
  /** The logger of the lines that repeat a verdict in clamd's words. Only these logs get them. */
  public static final String SCAN_LINES = "dev.sigscan.clamd";

  /** The time as C's ctime writes it. */
  public static final DateTimeFormatter CTIME =
      DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US)
          .withZone(ZoneId.systemDefault());

  private static final String SYSLOG_SOCKET = "/dev/log";
  private static final int SEVERITIES = 8;

  private interface Destination {
    void write(ILoggingEvent event) throws IOException;
  }

  private final LogSettings settings;
  private volatile @Nullable LogFile file;
  private boolean inUse;

  public ClamdLogs(LogSettings settings) {
    this.settings = settings;
    logger(SCAN_LINES).setAdditive(false);
  }

  public boolean isInUse() {
    return inUse;
  }

  /** Replaces the usual log on standard error. As with clamd, only errors go there. */
  public void toConsole() {
    logger(Logger.ROOT_LOGGER_NAME).detachAndStopAllAppenders();
    add(
        event ->
            (event.getLevel() == Level.ERROR ? System.err : System.out)
                .writeBytes(line(event).getBytes(UTF_8)));
  }

  public void toFile(Path path, Optional<Account> owner) throws IOException {
    LogFile opened = new LogFile(path, settings.rotateAt(), owner);
    file = opened;
    add(event -> opened.append(line(event)));
  }

  public void toSyslog(int facility) {
    toSyslog(facility, SYSLOG_SOCKET);
  }

  void toSyslog(int facility, String socket) {
    String tag = "clamd[" + ProcessHandle.current().pid() + "]: ";
    add(
        event -> {
          int priority = facility * SEVERITIES + LevelToSyslogSeverity.convert(event);
          UnixDatagrams.send(
              socket, "<" + priority + ">" + tag + LogText.of(event, "", "").stripTrailing());
        });
  }

  /** For SIGHUP, which logrotate sends. */
  public void reopen() {
    LogFile open = file;
    try {
      if (open != null) {
        open.reopen();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(ClamdLogs.class)
          .error("Cannot open the log file again: {}", Problem.of(e).message());
    }
  }

  private String line(ILoggingEvent event) {
    String level =
        event.getLevel() == Level.ERROR
            ? "ERROR: "
            : event.getLevel() == Level.WARN ? "WARNING: " : "";
    return LogText.of(
        event, (settings.time() ? CTIME.format(event.getInstant()) + " -> " : "") + level, "");
  }

  private void add(Destination destination) {
    AppenderBase<ILoggingEvent> appender =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            try {
              destination.write(event);
            } catch (IOException e) {
              addError("Cannot log", e);
            }
          }
        };
    Logger root = logger(Logger.ROOT_LOGGER_NAME);
    appender.setContext(root.getLoggerContext());
    appender.start();
    root.addAppender(appender);
    logger(SCAN_LINES).addAppender(appender);
    inUse = true;
  }

  private static Logger logger(String name) {
    return (Logger) LoggerFactory.getLogger(name);
  }
}
