package dev.sigscan.daemon.internal.cli;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.lifecycle.TestHttp;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The list of what was opened, by every way of asking for it. */
@Timeout(120)
class TreeTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final byte[] MARKED = MARKER.repeat(3).getBytes(UTF_8);
  private static final byte[] PLAIN = "plain".getBytes(UTF_8);

  @TempDir Path home;
  private TestHttp http;
  private TestDaemon daemon;
  private String db;
  private String socket;
  private Path archive;

  @BeforeEach
  void start() throws Exception {
    http = new TestHttp();
    daemon = new TestDaemon(home, http::configure);
    db = "--db=" + daemon.signatures;
    socket = "--socket=" + daemon.socket;
    Map<String, byte[]> members = new LinkedHashMap<>();
    members.put("inner.zip", zip(Map.of("bad", MARKED)));
    members.put("a\n└─ \"b\"", PLAIN);
    archive = Files.write(home.resolve("a.zip"), zip(members));
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  @Test
  void peopleGetAnIndentedTreeWithSafeNames() {
    Run run = Run.of("scan", db, "--tree", archive);

    assertThat(run.out().replaceAll(": \\S+, \\d+ bytes, sha256 \\p{XDigit}{64}", " FACTS").lines())
        .containsExactly(
            archive + ": infected: Test.Marker at offset 0 in inner.zip > bad",
            "├─ \"inner.zip\" FACTS",
            "│  └─ \"bad\" FACTS; infected: Test.Marker",
            "└─ \"a\\n└─ \\\"b\\\"\" FACTS");
    assertThat(Run.of("scan", socket, "--tree", archive)).isEqualTo(run);
  }

  @Test
  void everyFrontDoorListsTheSameContents() throws Exception {
    JsonNode contents = report(db, "--tree", archive).path("contents");

    assertThat(contents).hasSize(3);
    assertThat(contents.at("/1/member")).hasToString("[\"inner.zip\",\"bad\"]");
    assertThat(contents.at("/1/size").asInt()).isEqualTo(MARKED.length);
    assertThat(contents.at("/1/sha256").asText())
        .isEqualTo(HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(MARKED)));
    assertThat(report(socket, "--tree", archive).path("contents")).isEqualTo(contents);
    assertThat(JSON.readTree(post("?tree=true")).at("/reports/0/contents")).isEqualTo(contents);
    try (TestClient client = daemon.connect()) {
      client.send("{'op':'stream','tree':true,'size':" + Files.size(archive) + "}");
      client.write(Files.readAllBytes(archive));
      assertThat(client.reply().path("contents")).isEqualTo(contents);
    }
  }

  @Test
  void contentsArePresentExactlyWhenAskedFor() throws Exception {
    Path plain = Files.write(home.resolve("plain"), PLAIN);
    for (String way : new String[] {db, socket}) {
      assertThat(report(way, archive).has("contents")).isFalse();
      assertThat(report(way, "--tree", plain).path("contents")).hasToString("[]");
      assertThat(report(way, "--tree", home.resolve("missing")).path("contents")).hasToString("[]");
    }
    assertThat(post("") + post("?tree=false&x=1")).doesNotContain("contents");
    assertThat(post("?tree=maybe")).contains("bad-request");
    try (TestClient client = daemon.connect()) {
      assertThat(client.ask("{'op':'scan','path':'/a','tree':1}").path("message").asText())
          .isEqualTo("'tree' must be true or false");
    }
  }

  @Test
  void aLargeTreePassesThroughTheSocket() throws IOException {
    Files.write(archive, zip(numbered(100_000)));

    JsonNode report = report(socket, "--tree", archive);

    assertThat(report.path("contents").size()).isEqualTo(100_000);
    assertThat(report.has("contentsOmitted")).isFalse();
  }

  @Test
  void theDaemonSaysWhatItLeavesOutOfAnOversizedReply() throws IOException {
    Files.write(archive, zip(Map.of("é".repeat(1000), zip(numbered(12_000)))));

    JsonNode report = report(socket, "--tree", archive);

    assertThat(report.path("verdict").asText()).isEqualTo("clean");
    assertThat(report.path("contentsOmitted").asInt())
        .isPositive()
        .isEqualTo(12_001 - report.path("contents").size());
  }

  private String post(String query) throws IOException, InterruptedException {
    return http.post("/v1/scan" + query, BodyPublishers.ofFile(archive)).body();
  }

  private static JsonNode report(Object... arguments) throws IOException {
    Object[] command = Stream.concat(Stream.of("scan", "--json"), Stream.of(arguments)).toArray();
    return JSON.readTree(Run.of(command).out());
  }

  private static Map<String, byte[]> numbered(int count) {
    Map<String, byte[]> members = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      members.put("member-" + i, ("text " + i).getBytes(UTF_8));
    }
    return members;
  }

  private static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
