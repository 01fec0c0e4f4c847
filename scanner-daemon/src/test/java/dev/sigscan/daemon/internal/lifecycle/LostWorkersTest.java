package dev.sigscan.daemon.internal.lifecycle;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.linux.Descriptors;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A daemon with one worker, whose scans stick. */
@Timeout(120)
class LostWorkersTest {
  @TempDir Path home;
  private final StuckScans stuck = new StuckScans();
  private TestHttp http;
  private TestDaemon daemon;
  private Path folder;
  private Path poison;

  @BeforeEach
  void start() throws Exception {
    http = new TestHttp();
    daemon =
        new TestDaemon(
            home,
            config ->
                http.configure(config.set(ConfigKeys.THREADS, 1).scanOptions(stuck::options)));
    folder = Files.createDirectory(home.resolve("in"));
    poison = StuckScans.write(folder.resolve("poison"));
  }

  @AfterEach
  void stop() {
    try (stuck) {
      daemon.close();
    }
  }

  @Test
  void requestsAreAnsweredAndTooManyLostWorkersAreAFaultUntilTheyReturn() throws Exception {
    Files.writeString(folder.resolve("marked"), MARKER);
    try (TestClient client = daemon.connect()) {
      client.send("{'op':'scan','path':'" + folder + "'}");
      assertThat(List.of(summary(client.reply()), summary(client.reply())))
          .containsExactlyInAnyOrder("incomplete [time-limit]", "infected []");
      assertThat(client.reply().path("type").asText()).isEqualTo("done");
      assertHealth(client, 1, true);

      String answer = http.post("/v1/scan", BodyPublishers.ofFile(poison)).body();
      assertThat(answer).startsWith("{\"verdict\":\"incomplete\"").contains("time-limit");
      assertHealth(client, 2, false);
      assertThat(daemon.fault().orElseThrow()).contains("2 workers are stuck");
      assertThat(http.post("/v1/scan", BodyPublishers.ofString(MARKER)).body())
          .contains("Test.Marker");

      // A late report on the first request would now be taken for the reply to a status request.
      stuck.release();
      TestDaemon.await(() -> client.status().required("queue").get("lost").asInt() == 0);
      assertHealth(client, 0, true);
      TestDaemon.await(() -> Descriptors.below(folder) == 0);
    }
  }

  @Test
  void clamdsClientsAndTheWatcherGetAnAnswer() throws Exception {
    try (TestClient clamd = daemon.connect();
        TestClient events = daemon.connect().subscribed()) {
      clamd.send("nSCAN " + poison);
      assertThat(clamd.line()).isEqualTo(poison + ": Scan incomplete (time-limit) ERROR");

      Files.move(poison, daemon.watched.resolve("poison"));
      assertThat(summary(events.reply())).isEqualTo("incomplete [time-limit]");
      Files.writeString(daemon.watched.resolve("marked"), MARKER);
      assertThat(summary(events.reply())).isEqualTo("infected []");
    }
  }

  private void assertHealth(TestClient client, int lost, boolean healthy) throws Exception {
    JsonNode status = client.status();
    assertThat(status.at("/queue/lost").asInt()).isEqualTo(lost);
    assertThat(status.path("ready").asBoolean()).isEqualTo(healthy);
    assertThat(http.get("/metrics").body()).contains("sigscan_workers_lost " + lost);
    assertThat(http.get("/readyz").statusCode()).isEqualTo(healthy ? 200 : 503);
    assertThat(http.get("/healthz").statusCode()).isEqualTo(healthy ? 200 : 503);
  }

  private static String summary(JsonNode report) {
    return report.path("verdict").asText() + " " + report.findValuesAsText("code");
  }
}
