package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.ActionSettings;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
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
        new TestDaemon(home, config -> config.actions(ActionSettings::withQuarantine))) {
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

  private static String awaitItem(String socket) throws Exception {
    TestDaemon.await(() -> !Run.of("quarantine", "list", socket).out().isEmpty());
    return Run.of("quarantine", "list", socket, "--json").each("/id").get(0);
  }

  private String audit() throws IOException {
    return Files.readString(home.resolve("state/audit.jsonl"));
  }
}
