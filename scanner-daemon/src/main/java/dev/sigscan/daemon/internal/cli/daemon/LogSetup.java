package dev.sigscan.daemon.internal.cli.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.util.List;

/** Sets up Logback, which finds this as a service. Reading the same from XML slows every start. */
public final class LogSetup extends ContextAwareBase implements Configurator {
  /** These quote scanned files; their faults are reported as problems instead. */
  private static final List<String> SILENCED =
      List.of("org.apache.pdfbox", "org.apache.poi", "com.github.junrar");

  @Override
  public ExecutionStatus configure(LoggerContext logs) {
    if (System.getProperty("logback.configurationFile") != null) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setContext(logs);
    encoder.setCharset(UTF_8);
    encoder.setLayout(new LogLayout(SystemJournal.isStandardError()));
    encoder.start();
    ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
    appender.setContext(logs);
    appender.setTarget("System.err");
    appender.setEncoder(encoder);
    appender.start();

    Logger root = logs.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(Level.WARN);
    root.addAppender(appender);
    logs.getLogger("dev.sigscan")
        .setLevel(Level.toLevel(System.getenv("SIGSCAN_LOG_LEVEL"), Level.INFO));
    for (String library : SILENCED) {
      logs.getLogger(library).setLevel(Level.OFF);
    }
    // It warns on a host with loopback alone, though the address only goes into channel ids.
    logs.getLogger("io.netty.util.internal.MacAddressUtil").setLevel(Level.ERROR);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }
}
