package dev.sigscan.daemon.internal.protocol.json;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.await;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class JsonDialectTest {
  private static final int STREAM_LIMIT = 8 << 20;
  private static final int MANY_FILES = 4000;

  @TempDir Path home;
  private TestDaemon daemon;
  private TestClient client;

  @BeforeEach
  void start() throws Exception {
    daemon =
        new TestDaemon(
            home,
            config ->
                config
                    .set(ConfigKeys.THREADS, 1)
                    .set(ClientLimits.STREAM_SIZE, (long) STREAM_LIMIT));
    client = daemon.connect();
  }

  @AfterEach
  void stop() throws IOException {
    client.close();
    daemon.close();
  }

  @Test
  void repeatsAnyScalarId() throws IOException {
    for (String id :
        List.of("7", "\"a\\nb\"", "1.50", "true", "null", "123456789012345678901234")) {
      client.send("{'id':" + id + ",'op':'ping','future':[]}");
      assertThat(client.line()).isEqualTo("{\"id\":" + id + ",\"type\":\"done\"}");
    }
  }

  @Test
  void answersABadRequestAndGoesOn() throws IOException {
    Map<String, String> codes =
        Map.of(
            "{'op':'scna'}", "unknown-op",
            "{'id':1}", "bad-request",
            "{'id':[],'op':'ping'}", "bad-request",
            "{'op':'scan','path':'relative'}", "bad-request",
            "{'op':'scan','path':'/a\\u0000'}", "bad-request",
            "{'op':'scan','path':'/a\\ud800'}", "bad-request",
            "{'op':'scan','pathBase64':'!'}", "bad-request",
            "{'op':'stream','size':3,'mode':'all'}\nab", "bad-request",
            "{'op':'cancel'}", "bad-request");
    for (Map.Entry<String, String> bad : codes.entrySet()) {
      assertThat(client.ask(bad.getKey()).get("code").asText())
          .as(bad.getKey())
          .isEqualTo(bad.getValue());
    }
    assertThat(client.status().get("ready").asBoolean()).isTrue();
  }

  @Test
  void scansAFolderAfterTheClientHasFinishedSending() throws IOException {
    Path folder = Files.createDirectories(home.resolve("in/sub"));
    Files.writeString(folder.resolve("bad"), "xx" + MARKER);
    Files.writeString(folder.resolve("good"), "nothing");
    client.send("{'id':1,'op':'scan','path':'" + home + "//in/'}");
    client.finishSending();
    Map<String, JsonNode> reports = new HashMap<>();
    for (JsonNode report : List.of(client.reply(), client.reply())) {
      reports.put(report.get("path").asText(), report);
    }
    assertThat(reports.get(home + "//in/sub/bad").at("/hits/0/offset").asInt()).isEqualTo(2);
    assertThat(client.line())
        .isEqualTo(
            "{'id':1,'type':'done','totals':{'clean':1,'infected':1,'incomplete':0,'error':0}}"
                .replace('\'', '"'));
    assertThat(client.line()).isNull();
  }

  @Test
  void scansARawNameInTheModeAskedFor() throws IOException {
    byte[] name = (home + "/\u00ff").getBytes(ISO_8859_1);
    Files.writeString(RawPaths.of(name), MARKER.repeat(3));
    String encoded = Base64.getEncoder().encodeToString(name);
    JsonNode report = client.ask("{'op':'scan','mode':'count','pathBase64':'" + encoded + "'}");
    assertThat(report.get("pathBase64").asText()).isEqualTo(encoded);
    assertThat(report.at("/hits/0/count").asInt()).isEqualTo(3);
  }

  @Test
  void reportsAMissingFile() throws IOException {
    JsonNode report = client.ask("{'op':'scan','path':'" + home + "/missing'}");
    assertThat(report.at("/problems/0/code").asText()).isEqualTo("not-found");
    assertThat(client.reply().at("/totals/error").asInt()).isEqualTo(1);
  }

  @Test
  void scansAStreamAtTheLimitAndRefusesALargerOne() throws IOException {
    assertThat(client.ask("{'op':'stream','size':" + (STREAM_LIMIT + 1) + "}").get("code").asText())
        .isEqualTo("too-large");
    client.write(new byte[STREAM_LIMIT + 1]);
    int offset = STREAM_LIMIT - MARKER.length();
    assertThat(client.stream(".".repeat(offset) + MARKER).at("/hits/0/offset").asInt())
        .isEqualTo(offset);
    assertThat(client.stream("").get("verdict").asText()).isEqualTo("clean");
  }

  @Test
  void aStreamThatCannotBeSpooledIsNotClean() throws IOException {
    Files.move(home.resolve("state"), home.resolve("moved"));
    assertThat(client.stream(".".repeat(1 << 20)).get("verdict").asText()).isEqualTo("error");
  }

  @Test
  void aStreamCutShortIsNotScanned() throws IOException {
    client.send("{'op':'stream','size':100}\nshort");
    client.finishSending();
    assertThat(client.reply().get("code").asText()).isEqualTo("truncated");
  }

  @Test
  void answersEveryPipelinedRequestOnce() throws IOException {
    int count = 500;
    client.send(
        IntStream.range(0, count)
            .mapToObj(id -> "{'id':" + id + ",'op':'stream','size':1}\n.")
            .collect(Collectors.joining()));
    client.finishSending();
    Set<Integer> ids = new HashSet<>();
    for (int i = 0; i < count; i++) {
      ids.add(client.until("done").get("id").asInt());
    }
    assertThat(ids).hasSize(count);
    assertThat(client.line()).isNull();
  }

  @Test
  void aClientThatDoesNotReadPausesOnlyItsOwnScan() throws Exception {
    Path folder = manyFiles();
    try (TestClient other = daemon.connect()) {
      startAndStall(client, folder, other);
      assertThat(other.stream(MARKER).get("verdict").asText()).isEqualTo("infected");
      assertThat(client.until("done").at("/totals/clean").asInt()).isEqualTo(MANY_FILES);

      startAndStall(client, folder, other);
      client.send("{'id':2,'op':'cancel','request':1}");
      assertThat(client.until("error").get("code").asText()).isEqualTo("cancelled");

      try (TestClient halfClosed = daemon.connect()) {
        startAndStall(halfClosed, folder, other);
        halfClosed.finishSending();
        assertThat(halfClosed.until("done").at("/totals/clean").asInt()).isEqualTo(MANY_FILES);
      }
      try (TestClient leaving = daemon.connect()) {
        startAndStall(leaving, folder, other);
      }
      await(() -> other.status().at("/queue/requests").asInt() == 0);
    }
  }

  @Test
  void aSubscriptionOutlivesAHalfCloseAndEndsOnCancel() throws IOException {
    try (TestClient listener = daemon.connect().subscribed()) {
      listener.finishSending();
      assertThat(client.subscribed().ask("{'op':'cancel','request':'e'}").get("code").asText())
          .isEqualTo("cancelled");
      assertThat(client.reply().get("found").asBoolean()).isTrue();
      assertThat(client.ask("{'op':'reload'}").get("type").asText()).isEqualTo("done");
      assertThat(listener.reply().get("type").asText()).isEqualTo("reloaded");
    }
  }

  /** Their reports are several times what the daemon's and the kernel's buffers hold. */
  private Path manyFiles() throws IOException {
    Path folder = Files.createDirectory(home.resolve("d".repeat(200)));
    for (int i = 0; i < MANY_FILES; i++) {
      Files.createFile(folder.resolve("f".repeat(200) + i));
    }
    return folder;
  }

  private static void startAndStall(TestClient reader, Path folder, TestClient observer)
      throws Exception {
    reader.ask("{'id':1,'op':'scan','path':'" + folder + "'}");
    await(() -> observer.status().at("/queue/busy").asInt() == 0);
    assertThat(observer.status().at("/queue/requests").asInt()).isEqualTo(1);
  }
}
