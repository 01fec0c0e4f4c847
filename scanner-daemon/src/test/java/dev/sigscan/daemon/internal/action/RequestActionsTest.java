package dev.sigscan.daemon.internal.action;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.lifecycle.TestHttp;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class RequestActionsTest {
  @TempDir Path home;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void requestsAreAuditedAndHookedOnlyIfSwitchedOn(boolean on) throws Exception {
    Path hooked = Files.createFile(home.resolve("hooked"));
    Path yaml =
        Files.writeString(
            home.resolve("c.yaml"),
            "actions: {requests: " + on + ", command: [/bin/sh, -c, 'cat >> " + hooked + "']}");
    TestHttp http = new TestHttp();
    try (TestDaemon daemon =
            new TestDaemon(
                home,
                config -> {
                  assertDoesNotThrow(() -> ConfigFile.read(yaml, config));
                  http.configure(config);
                });
        TestClient client = daemon.connect()) {
      client.stream("plain");
      client.stream(MARKER);
      http.post("/v1/scan", BodyPublishers.ofString(MARKER));
      assertThat(http.get("/metrics").body()).contains("sigscan_incomplete_answered_ok_total 0");
      Path audit = home.resolve("state/audit.jsonl");
      if (!on) {
        assertThat(audit).doesNotExist();
        return;
      }
      List<String> lines = Files.readAllLines(audit);
      assertThat(lines)
          .hasSize(2)
          .allMatch(line -> line.contains("\"event\":\"request\"") && line.contains("Test.Marker"));
      assertThat(lines.get(0))
          .contains("\"via\":\"stream\"", ", pid " + ProcessHandle.current().pid());
      assertThat(lines.get(1)).containsPattern("\"by\":\"[^u].*:\\d+\"");
      TestDaemon.await(() -> Files.readAllLines(hooked).equals(lines));
    }
  }
}
