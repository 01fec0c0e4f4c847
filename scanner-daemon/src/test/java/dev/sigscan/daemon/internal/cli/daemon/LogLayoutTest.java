package dev.sigscan.daemon.internal.cli.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.util.List;
import org.junit.jupiter.api.Test;

class LogLayoutTest {
  @Test
  void untrustedTextCannotForgeAnEntry() {
    LoggingEvent event =
        new LoggingEvent(
            "",
            new LoggerContext().getLogger("a"),
            Level.WARN,
            "a\nb\033c",
            new IllegalStateException("d\033\nforged"),
            null);

    List<String> lines = new LogLayout(false).doLayout(event).lines().toList();

    assertThat(lines.get(0)).matches("\\d{4}-\\S+ WARN  a\\?b\\?c");
    assertThat(lines.subList(1, lines.size()))
        .contains("    forged")
        .allMatch(line -> line.startsWith("    ") && !line.contains("\033"));
    assertThat(new LogLayout(true).doLayout(event).lines())
        .startsWith("<4>a?b?c")
        .contains("<4>    forged")
        .allMatch(line -> line.startsWith("<4>"));
  }
}
