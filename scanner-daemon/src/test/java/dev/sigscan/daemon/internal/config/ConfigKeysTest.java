package dev.sigscan.daemon.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.IncompletePolicy.Reply;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class ConfigKeysTest {
  @TempDir Path folder;

  @Test
  void aFlagReplacesItsOwnSettingAndNoOther() throws Exception {
    Config config =
        read(
            "{db: /a, threads: 3, incomplete: {default: ok, damaged: found}, actions: {audit-files: 2}}",
            "--db=/b",
            "--db=/c",
            "--incomplete=error",
            "--quarantine",
            "--no-cache");
    assertThat(config.get(ConfigKeys.DATABASES)).containsExactly(Path.of("/b"), Path.of("/c"));
    assertThat(config.threads()).isEqualTo(3);
    assertThat(config.get(ConfigKeys.INCOMPLETE).choice()).hasValue(Reply.ERROR);
    assertThat(config.get(ConfigKeys.INCOMPLETE).replyFor("damaged")).isEqualTo(Reply.FOUND);
    assertThat(config.get(ActionSettings.QUARANTINE)).isTrue();
    assertThat(config.get(ActionSettings.AUDIT_FILES)).isEqualTo(2);
    assertThat(config.get(ConfigKeys.CACHE)).isFalse();
  }

  @Test
  void aSwitchThatIsTurnedOffLeavesTheFileInForce() throws Exception {
    String yaml = "{cache: false, actions: {quarantine: true}}";
    assertThat(read(yaml, "--no-cache=false", "--quarantine=false")).isEqualTo(read(yaml));
  }

  @Test
  void aDefaultFollowsTheFlagThatItDependsOn() throws Exception {
    assertThat(read("state: /a", "--state=/b").get(ConfigKeys.CACHE_FOLDER))
        .isEqualTo(Path.of("/b/cache"));
  }

  private Config read(String yaml, String... arguments) throws Exception {
    Config.Builder config = Config.builder().socket(folder.resolve("unused"));
    ConfigFile.read(Files.writeString(folder.resolve("config.yaml"), yaml), config);
    CommandSpec flags = ConfigKeys.flags();
    new CommandLine(flags).parseArgs(arguments);
    ConfigKeys.readFlags(flags, config);
    return config.build();
  }
}
