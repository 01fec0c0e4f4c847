package dev.sigscan.daemon.internal.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.service.ScanService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** promtool tests the rules' logic, but cannot know what the daemon exports or the manual says. */
class AlertRulesTest {
  private static final Path RULES = Path.of("../prometheus/sigscan-alerts.yaml");

  @Test
  void useOnlyMetricsThatAFreshDaemonExports(@TempDir Path home) throws Exception {
    try (ScanService service = new ScanService(TestDaemon.config(home, config -> {}))) {
      String scraped = new String(Metrics.of(service).scrape(), UTF_8);
      assertThat(find("sigscan_\\w+"))
          .isNotEmpty()
          .allSatisfy(name -> assertThat(scraped).containsPattern("\n" + name + "[ {]"));
    }
  }

  @Test
  void areAllInTheManual() throws IOException {
    assertThat(Files.readString(Path.of("../docs/operations.md"))).contains(find("Sigscan\\w+"));
  }

  private static List<String> find(String regex) throws IOException {
    return Pattern.compile(regex)
        .matcher(Files.readString(RULES))
        .results()
        .map(match -> match.group())
        .toList();
  }
}
