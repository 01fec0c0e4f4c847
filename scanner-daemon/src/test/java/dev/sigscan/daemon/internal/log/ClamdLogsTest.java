package dev.sigscan.daemon.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ch.qos.logback.classic.Logger;
import dev.sigscan.daemon.internal.config.LogSettings;
import dev.sigscan.daemon.internal.lifecycle.NotifySocket;
import dev.sigscan.daemon.internal.linux.Accounts;
import dev.sigscan.daemon.internal.linux.LibC;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

@Timeout(60)
class ClamdLogsTest {
  @TempDir Path folder;

  @Test
  void syslogGetsOneLineWithTheFacility() throws Exception {
    Logger lines = (Logger) LoggerFactory.getLogger(ClamdLogs.SCAN_LINES);
    String address = folder.resolve("log").toString();
    try (NotifySocket syslog = new NotifySocket(address)) {
      new ClamdLogs(LogSettings.NONE).toSyslog(2, address);
      lines.info("a\nb: Test FOUND");
      assertThat(syslog.next())
          .isEqualTo("<22>clamd[" + ProcessHandle.current().pid() + "]: a?b: Test FOUND");
    } finally {
      Logger root = lines.getLoggerContext().getLogger(Logger.ROOT_LOGGER_NAME);
      lines.iteratorForAppenders().forEachRemaining(root::detachAppender);
      lines.detachAndStopAllAppenders();
    }
  }

  @Test
  void rotatingLosesNoLine() throws IOException {
    LogFile log = new LogFile(folder.resolve("log"), OptionalLong.of(10), Optional.empty());
    for (int i = 0; i < 50; i++) {
      log.append("a line\n");
    }
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        lines.addAll(Files.readAllLines(file));
      }
    }
    assertThat(lines)
        .hasSize(50)
        .hasSizeGreaterThan(Files.readAllLines(folder.resolve("log")).size());
  }

  @Test
  void rootDoesNotWriteThroughAnotherUsersLink() throws IOException {
    assumeTrue(LibC.geteuid() == 0 || System.getenv("CI") != null, "needs root");
    Path link =
        Files.createSymbolicLink(folder.resolve("log"), Files.createFile(folder.resolve("victim")));
    Accounts.account("nobody").orElseThrow().own(link);
    assertThatThrownBy(() -> new LogFile(link, OptionalLong.empty(), Optional.empty()))
        .isInstanceOf(IOException.class);
  }
}
