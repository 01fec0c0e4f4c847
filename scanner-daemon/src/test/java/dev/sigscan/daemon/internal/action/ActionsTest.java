package dev.sigscan.daemon.internal.action;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.service.ScanService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class ActionsTest {
  @TempDir Path home;

  @Test
  void takesOnlyInfectedFilesAndOnlyWhenAsked() throws Exception {
    Path file = Files.writeString(home.resolve("file"), TestDaemon.MARKER);

    assertThat(act("{}", file, Verdict.INFECTED, () -> null))
        .contains("\"left\"", "quarantine is off");
    assertThat(act("{quarantine: true}", file, Verdict.INCOMPLETE, () -> null))
        .contains("only infected");
    assertThat(file).exists();

    String line =
        act(
            "{quarantine: true, command: [/usr/bin/tee, " + home + "/told]}",
            file,
            Verdict.INFECTED,
            () -> null);
    assertThat(line)
        .contains("\"version\":1", "\"action\":\"quarantined\"", "\"item\":", file.toString());
    assertThat(home.resolve("told")).hasContent(line);
    assertThat(file).doesNotExist();
  }

  @Test
  void aFileChangedAfterItsScanIsJudgedAgain() throws Exception {
    Path file = Files.writeString(home.resolve("file"), TestDaemon.MARKER);
    assertThat(
            act(
                "{quarantine: true}",
                file,
                Verdict.INFECTED,
                () -> Files.writeString(file, "mended")))
        .contains("was changed");
    assertThat(file).hasContent("mended");

    assertThat(
            act(
                "{quarantine: true}",
                file,
                Verdict.INFECTED,
                () -> Files.writeString(file, TestDaemon.MARKER)))
        .contains("\"item\"");
    assertThat(file).doesNotExist();
  }

  @Test
  void badSettingsAreNamed() {
    assertThatThrownBy(() -> config("{command: echo hello}")).hasMessageContaining("no shell");
    assertThatThrownBy(() -> config("{webhook: 'file:///a'}")).hasMessageContaining("http://");
  }

  private Config config(String section) throws Exception {
    Path file = Files.writeString(home.resolve("c.yaml"), "actions: " + section);
    Config.Builder config = TestDaemon.builder(home);
    ConfigFile.read(file, config);
    return config.build();
  }

  /** Returns the last line of the audit log. */
  private String act(String section, Path path, Verdict verdict, Callable<?> afterScan)
      throws Exception {
    Config config = config(section);
    Files.createDirectories(config.state());
    try (ScanService service = new ScanService(config);
        Actions actions = Actions.open(config, service);
        OpenFile file = OpenFile.open(path)) {
      afterScan.call();
      actions.onReport(path, file, Report.of(verdict, 0, "db", List.of(), List.of()));
    }
    List<String> lines = Files.readAllLines(config.state().resolve("audit.jsonl"));
    return lines.get(lines.size() - 1);
  }
}
