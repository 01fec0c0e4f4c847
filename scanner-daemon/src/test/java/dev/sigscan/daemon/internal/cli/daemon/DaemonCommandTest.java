package dev.sigscan.daemon.internal.cli.daemon;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.cli.Main;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the daemon as a process of its own, for its signals, log and exit status. */
@Timeout(120)
class DaemonCommandTest {
  @TempDir Path home;

  @Test
  void takesFlagsOverTheFileReloadsOnHupAndStopsOnTerm() throws Exception {
    Config layout = TestDaemon.config(home, unchanged -> {});
    Path config =
        Files.writeString(
            home.resolve("config.yaml"),
            """
        db: signatures
        socket: s.sock
        state: state
        threads: 5
        watch: missing
        define: {kept: 1, replaced: 1}
        """);
    Files.writeString(
        home.resolve("signatures/a.yar"),
        "rule Both { condition: kept == 1 and replaced == 2 and filesize == 1 }");
    Process process =
        start(
            "--config=" + config,
            "--threads=1",
            "--define=replaced=2",
            "--watch",
            home + "/watched");
    try {
      await(() -> (Files.exists(layout.socket()) && log().contains("Ready")) || !process.isAlive());
      try (TestClient client = new TestClient(layout.socket())) {
        assertThat(client.status().at("/queue/threads").asInt()).isEqualTo(1);
        assertThat(client.stream("x").at("/hits/0/signature").asText()).isEqualTo("YARA.Both");
        client.subscribed();
        Files.writeString(home.resolve("watched/a\nforged"), TestDaemon.MARKER);
        client.until("report");
        new ProcessBuilder("sh", "-c", "kill -HUP " + process.pid()).start().waitFor();
        client.until("reloaded");
        process.destroy();
        assertThat(client.until("error").get("code").asText()).isEqualTo("shutting-down");
      }
      assertThat(process.waitFor()).isZero();
      assertThat(layout.socket()).doesNotExist();
      assertThat(log()).contains("2 signatures", "a\\nforged: infected: Test.Marker");
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void catchesUpOnAWatchedFolderAfterBeingKilled() throws Exception {
    Config layout = TestDaemon.config(home, unchanged -> {});
    Path watched = home.resolve("watched");
    String[] flags = {
      "--db=" + home + "/signatures",
      "--socket=" + layout.socket(),
      "--state=" + layout.state(),
      "--watch=" + watched
    };
    Path rewritten =
        Files.writeString(watched.resolve("rewritten"), "x".repeat(TestDaemon.MARKER.length()));
    Files.writeString(watched.resolve("old"), TestDaemon.MARKER);
    Process killed = start(flags);
    try {
      awaitLog(killed, "Ready", "old: infected");
    } finally {
      killed.destroyForcibly();
    }
    assertThat(killed.waitFor()).as("death by SIGKILL").isEqualTo(128 + 9);
    assertThat(layout.socket()).exists();

    FileTime before = Files.getLastModifiedTime(rewritten);
    Files.setLastModifiedTime(Files.writeString(rewritten, TestDaemon.MARKER), before);
    Files.writeString(
        Files.createDirectory(watched.resolve("sub")).resolve("new"), TestDaemon.MARKER);
    Process restarted = start(flags);
    try {
      awaitLog(restarted, "Ready", "old: infected", "rewritten: infected", "sub/new: infected");
      try (TestClient client = new TestClient(layout.socket())) {
        assertThat(client.stream("plain").path("verdict").asText()).isEqualTo("clean");
      }
    } finally {
      restarted.destroyForcibly().waitFor();
    }
  }

  private void awaitLog(Process process, String... parts) throws Exception {
    await(() -> Stream.of(parts).allMatch(log()::contains) || !process.isAlive());
    assertThat(log()).contains(parts);
  }

  /** Under nohup, which has the process inherit an ignored SIGHUP. */
  private Process start(String... flags) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "nohup",
                System.getProperty("java.home") + "/bin/java",
                "--add-opens=java.base/java.io=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "daemon"));
    command.addAll(List.of(flags));
    return new ProcessBuilder(command).redirectError(home.resolve("log").toFile()).start();
  }

  private String log() throws IOException {
    return Files.readString(home.resolve("log"));
  }
}
