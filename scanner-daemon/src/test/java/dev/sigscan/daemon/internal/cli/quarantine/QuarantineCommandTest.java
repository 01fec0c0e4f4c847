package dev.sigscan.daemon.internal.cli.quarantine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.sigscan.daemon.internal.cli.Run;
import dev.sigscan.daemon.internal.cli.db.FileHash;
import dev.sigscan.daemon.internal.config.ActionSettings;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Follows files from a watched folder into the quarantine and out again. */
@Timeout(30)
class QuarantineCommandTest {
  @TempDir Path home;

  @Test
  void listsRestoresAndDeletes() throws Exception {
    try (TestDaemon daemon =
        new TestDaemon(home, config -> config.set(ActionSettings.QUARANTINE, true))) {
      String socket = "--socket=" + daemon.socket;
      Path file = Files.writeString(daemon.watched.resolve("a"), TestDaemon.MARKER);
      String id = awaitItem(socket);
      assertThat(file).doesNotExist();
      assertThat(Run.of("quarantine", "list", socket).out())
          .isEqualTo(id + "  " + file + ": Test.Marker\n");

      Files.writeString(file, "newer");
      Run refused = Run.of("quarantine", "restore", socket, id);
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("the name is taken");
      assertThat(file).hasContent("newer");

      Files.delete(file);
      assertThat(Run.of("quarantine", "restore", socket, id).status()).isZero();
      TestDaemon.await(() -> audit().contains("was restored, and has not changed"));
      assertThat(file).hasContent(TestDaemon.MARKER);
      assertThat(Run.of("quarantine", "delete", socket, id).err()).contains("has no item");

      Files.writeString(file, " changed", StandardOpenOption.APPEND);
      assertThat(Run.of("quarantine", "delete", socket, awaitItem(socket)).status()).isZero();
      assertThat(Run.of("quarantine", "list", socket)).isEqualTo(new Run(0, "", ""));
      assertThat(daemon.watched).isEmptyDirectory();
    }
    assertThat(audit())
        .contains("\"event\":\"restored\"", "\"event\":\"deleted\"")
        .doesNotContain(".sigscan-");
  }

  @Test
  void showsAnItemAndAllowsItOnlyIfItIsRestored() throws Exception {
    try (TestDaemon daemon = start("quarantine: true")) {
      String socket = "--socket=" + daemon.socket;
      Path copy = Files.writeString(home.resolve("copy"), TestDaemon.MARKER);
      Path file = Files.move(Files.copy(copy, home.resolve("a")), daemon.watched.resolve("a\n"));
      String id = awaitItem(socket);

      assertThat(Run.of("quarantine", "show", socket, id).out())
          .contains(
              "Path: " + daemon.watched + "/a\\n\n",
              "Size: 20 bytes\n",
              "SHA-256: " + FileHash.of(copy).sha256(),
              "Report: infected: Test.Marker at offset 0\n");
      assertThat(Run.of("quarantine", "show", socket, "--json", id))
          .isEqualTo(Run.of("quarantine", "list", socket, "--json"));
      assertThat(Run.of("quarantine", "show", socket, "x").err()).contains("has no item");
      assertThat(Run.of("status", socket).out()).contains("Quarantine: on, 1 item, 20 bytes\n");

      Files.createDirectory(file);
      assertThat(Run.of("quarantine", "restore", "--allow", socket, id).status()).isEqualTo(2);
      assertThat(Run.of("scan", socket, copy).status()).isEqualTo(1);
      assertThat(Run.of("status", socket).out()).contains("0 clean, 2 infected");

      Files.delete(file);
      assertThat(Run.of("quarantine", "restore", "--allow", socket, id).status()).isZero();
      assertThat(Run.of("scan", socket, copy, file).status()).isZero();
      assertThat(Run.of("status", socket).out()).contains("Quarantine: on, 0 items, 0 bytes\n");
      assertThat(audit()).containsOnlyOnce("\"event\":\"allowed\"");
    }
  }

  @Test
  void makesRoomByDeletingTheOldestItems() throws Exception {
    try (TestDaemon daemon = start("quarantine: true, quarantine-size: 40")) {
      for (String name : List.of("a", "b", "c", "large")) {
        String content = TestDaemon.MARKER.repeat(name.equals("large") ? 3 : 1);
        Path file = daemon.watched.resolve(name);
        Files.move(Files.writeString(home.resolve(name), content), file);
        TestDaemon.await(() -> audit().contains(file + "\""));
      }
      TestDaemon.await(() -> audit().contains("\"by\":\"quarantine-size\""));

      assertThat(Run.of("quarantine", "list", "--json", "--socket=" + daemon.socket).each("/path"))
          .containsExactlyInAnyOrder(daemon.watched + "/b", daemon.watched + "/c");
      assertThat(daemon.watched.resolve("large")).exists();
      assertThat(audit()).contains("larger than 'quarantine-size'").containsOnlyOnce("expired");
    }
  }

  @Test
  void deletesOldItemsOnlyIfToldTo() throws Exception {
    Path items = Files.createDirectories(home.resolve("state/quarantine"));
    DateTimeFormatter id = DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss-'0123456789ab.json'");
    OffsetDateTime now = OffsetDateTime.now(ZoneOffset.UTC);
    Path old = Files.createFile(items.resolve(id.format(now.minusHours(49))));
    Path recent = Files.createFile(items.resolve(id.format(now.minusHours(47))));
    try (TestDaemon daemon = start("quarantine: true")) {
      assertThat(Run.of("quarantine", "list", "--socket=" + daemon.socket).out()).hasLineCount(2);
    }
    try (TestDaemon daemon = start("quarantine-days: 2")) {
      assertThat(Run.of("quarantine", "list", "--socket=" + daemon.socket).out()).hasLineCount(1);
    }
    assertThat(old).doesNotExist();
    assertThat(recent).exists();
    assertThat(audit()).contains("\"event\":\"expired\"", "\"by\":\"quarantine-days\"");
  }

  private TestDaemon start(String actions) throws Exception {
    Path file = Files.writeString(home.resolve("sigscan.yaml"), "actions: {" + actions + "}");
    return new TestDaemon(home, config -> assertDoesNotThrow(() -> ConfigFile.read(file, config)));
  }

  private static String awaitItem(String socket) throws Exception {
    TestDaemon.await(() -> !Run.of("quarantine", "list", socket).out().isEmpty());
    return Run.of("quarantine", "list", socket, "--json").each("/id").get(0);
  }

  private String audit() throws IOException {
    Path log = home.resolve("state/audit.jsonl");
    return Files.exists(log) ? Files.readString(log) : "";
  }
}
