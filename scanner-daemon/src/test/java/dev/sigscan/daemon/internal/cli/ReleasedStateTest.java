package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.lifecycle.Daemon;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Starts today's daemon on the files that a released one left, as an upgrade does. {@code
 * compatibility/record-state} shows how they were made.
 */
@Timeout(60)
class ReleasedStateTest {
  private static final Path RELEASED = Path.of("../compatibility/state/c89a6af");
  private static final String RELEASED_HOME = "/tmp/sigscan-fixture";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private Path home;
  private Daemon daemon;

  @BeforeEach
  void upgrade(@TempDir Path folder) throws Exception {
    home = folder.toRealPath().resolve("home");
    try (Stream<Path> files = Files.walk(RELEASED)) {
      for (Path file : files.toList()) {
        Files.copy(file, home.resolve(RELEASED.relativize(file)), LinkOption.NOFOLLOW_LINKS);
      }
    }
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(home.resolve("state/seen.mv.gz")))) {
      Files.copy(in, home.resolve("state/seen.mv"));
    }
    Files.createDirectory(home.resolve("watched"));
    // The item has to return to this test's folder.
    Path record = home.resolve("state/quarantine/" + keptItem() + ".json");
    Files.writeString(
        record,
        Files.readString(record)
            .replace(
                base64(RELEASED_HOME + "/watched/kept.txt"), base64(home + "/watched/kept.txt")));
    start();
  }

  private void start() throws Exception {
    Config.Builder config = Config.builder();
    assertThat(ConfigFile.read(home.resolve("sigscan.yaml"), config)).isEmpty();
    daemon = Daemon.start(config.build(), failures::add);
  }

  @AfterEach
  void stop() {
    daemon.stop(Duration.ZERO);
    assertThat(failures).isEmpty();
    assertThat(home.resolve("state/seen.mv.damaged")).doesNotExist();
  }

  @Test
  void yamlSignaturesMatchAsBefore() throws IOException {
    assertThat(hits("harmless-yaml-text")).containsExactly("Yaml.Text");
    assertThat(hits(new String("HARMLESS-YAML-WIDE".getBytes(UTF_16LE), UTF_8)))
        .containsExactly("Yaml.Wide");
    assertThat(hits("harmless-yaml+hex")).containsExactly("Yaml.Hex");
    assertThat(hits("harmless-second-half harmless-first-half")).containsExactly("Yaml.All");
    assertThat(hits("harmless-first-half")).isEmpty();
    assertThat(hits("123harmless-yaml-offset")).containsExactly("Yaml.Offset");
    assertThat(hits("1234harmless-yaml-offset")).isEmpty();
  }

  @Test
  void localChangesHoldAndCanBeUndone() throws IOException {
    String allowed = "allowed harmless-yaml-text";
    assertThat(hits("harmless-local-text")).containsExactly("Local.Text");
    assertThat(hits("harmless-local-file")).containsExactly("Local.File");
    assertThat(hits("harmless-yaml-ignored")).isEmpty();
    assertThat(hits(allowed)).isEmpty();

    succeed("db", "remove", "Local.Text");
    succeed("db", "remove", "Local.File");
    succeed("db", "ignore", "--undo", "Yaml.Ignored");
    succeed("db", "allow", "--undo", Files.writeString(home.resolve("allowed.txt"), allowed));

    assertThat(hits("harmless-local-text harmless-local+hex")).containsExactly("Local.Hex");
    assertThat(hits("harmless-local-file")).isEmpty();
    assertThat(hits("harmless-yaml-ignored")).containsExactly("Yaml.Ignored");
    assertThat(hits(allowed)).containsExactly("Yaml.Text");
  }

  @Test
  void theInstalledBundleServesAndTheOneBeforeReturns() throws IOException {
    assertThat(hits("harmless-bundle-2 harmless-bundle-4")).containsExactly("Bundle.V4");

    succeed("db", "rollback");

    assertThat(hits("harmless-bundle-2 harmless-bundle-4")).containsExactly("Bundle.V2");
  }

  @Test
  void aBundleThatWasRolledBackStaysOut() throws Exception {
    // While version 4 is installed, 3 would be refused for its age alone.
    daemon.stop(Duration.ZERO);
    Files.delete(home.resolve("state/bundle"));
    Files.createSymbolicLink(home.resolve("state/bundle"), Path.of("bundles-v1/2"));
    start();

    Run install = ask("db", "install", home.resolve("team-3.bundle"));

    assertThat(install.out() + install.err()).contains("rolled back");
    assertThat(hits("harmless-bundle-2 harmless-bundle-3")).containsExactly("Bundle.V2");
  }

  @Test
  void aReleasedBundleInstallsAndTheKeyStillSignsIt() throws IOException {
    Path packed = home.resolve("packed.bundle");
    succeed("db", "install", home.resolve("team-5.bundle"));
    Run pack =
        Run.of(
            "db",
            "pack",
            "--key",
            home.resolve("team.key"),
            "--bundle-version",
            5,
            "--output",
            packed,
            home.resolve("rules"));

    assertThat(hits("harmless-bundle-4 harmless-bundle-5")).containsExactly("Bundle.V5");
    assertThat(pack.status()).as(pack.err()).isZero();
    // An Ed25519 signature has no random part.
    assertThat(packed).hasSameBinaryContentAs(home.resolve("team-5.bundle"));
  }

  @Test
  void theQuarantinedFileReturnsWhole() throws IOException {
    Path file = home.resolve("watched/kept.txt");
    Run list = succeed("quarantine", "list", "--json");
    assertThat(list.each("/path")).containsExactly(file.toString());
    assertThat(list.each("/report/hits/0/signature")).containsExactly("Yaml.Text");

    succeed("quarantine", "restore", keptItem());

    assertThat(file).hasContent("kept harmless-yaml-text");
    assertThat(Files.getLastModifiedTime(file)).hasToString("2025-01-02T03:04:05.123456789Z");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  void theAuditLogGoesOnWithTheSameFields() throws Exception {
    List<JsonNode> released = auditLog(RELEASED);
    Path file = Files.writeString(home.resolve("new.txt"), "new harmless-yaml-text");
    Files.move(file, home.resolve("watched/new.txt"));
    TestDaemon.await(() -> auditLog(home).size() > released.size());
    succeed("quarantine", "delete", auditLog(home).get(released.size()).get("item").asText());
    succeed("quarantine", "restore", keptItem());
    // The watcher reports the restored file, and leaves it where it is.
    TestDaemon.await(() -> auditLog(home).size() >= released.size() + 4);

    List<JsonNode> log = auditLog(home);
    assertThat(log).startsWith(released.toArray(JsonNode[]::new));
    for (JsonNode old : released) {
      assertThat(log.subList(released.size(), log.size()))
          .anySatisfy(
              line -> {
                for (String name : List.of("version", "event", "action", "verdict")) {
                  assertThat(line.path(name)).isEqualTo(old.path(name));
                }
                old.properties()
                    .forEach(
                        field ->
                            assertThat(line.path(field.getKey()).getNodeType())
                                .as(field.getKey())
                                .isEqualTo(field.getValue().getNodeType()));
              });
    }
  }

  /** Runs a command against the daemon. */
  private Run ask(Object... args) {
    return Run.of(
        Stream.concat(Stream.of(args), Stream.of("--socket", home.resolve("socket"))).toArray());
  }

  private Run succeed(Object... args) {
    Run run = ask(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private List<String> hits(String content) throws IOException {
    try (TestClient client = new TestClient(home.resolve("socket"))) {
      JsonNode report = client.stream(content);
      assertThat(report.get("problems")).isEmpty();
      return report.findValuesAsText("signature");
    }
  }

  private static String keptItem() throws IOException {
    return auditLog(RELEASED).get(0).get("item").asText();
  }

  /** Leaves out a last line that is still being written. */
  private static List<JsonNode> auditLog(Path home) throws IOException {
    String text = Files.readString(home.resolve("state/audit.jsonl"));
    List<JsonNode> lines = new ArrayList<>();
    for (String line : text.substring(0, text.lastIndexOf('\n')).lines().toList()) {
      lines.add(JSON.readTree(line));
    }
    return lines;
  }

  private static String base64(String path) {
    return Base64.getEncoder().encodeToString(path.getBytes(UTF_8));
  }
}
