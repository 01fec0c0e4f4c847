package dev.sigscan.daemon.internal.config.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.WatchedFolder;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsVersion1HoweverItIsSaved(String charset) throws Exception {
    String text;
    try (InputStream fixture = getClass().getResourceAsStream("version-1.yaml")) {
      text = new String(fixture.readAllBytes(), UTF_8);
    }
    Config expected =
        Config.builder()
            .databases(List.of(Path.of("/var/lib/signatures"), folder.resolve("local.ndb")))
            .socket(Path.of("/run/example.sock"))
            .set(ConfigKeys.SOCKET_MODE, PosixFilePermissions.fromString("rw-rw----"))
            .state(folder.resolve("state"))
            .set(
                ConfigKeys.WATCH,
                List.of(
                    new WatchedFolder(Path.of("/srv/a b")), new WatchedFolder(Path.of("/var/www"))))
            .set(ConfigKeys.THREADS, 3)
            .set(ClientLimits.STREAM_SIZE, 500L << 20)
            .build();
    assertThat(read(text.getBytes(charset))).isEqualTo(expected);
    assertThat(read(("\ufeff" + text.replace("\n", "\r\n")).getBytes(charset))).isEqualTo(expected);
  }

  @Test
  void readsTheUnpackingLimits() throws Exception {
    String text = "limits: {depth: 5, members: 6, expanded-size: 7K, unpack-seconds: 8}";
    assertThat(read(text.getBytes(UTF_8)).scanOptions())
        .isEqualTo(
            ScanOptions.defaults()
                .withMaxDepth(5)
                .withMaxMembers(6)
                .withMaxExpandedBytes(7168)
                .withMaxTime(Duration.ofSeconds(8)));
  }

  @Test
  void anEmptyFileChangesNothing() throws Exception {
    assertThat(read("# nothing\n".getBytes(UTF_8))).isEqualTo(defaults().build());
  }

  @Test
  void readsTheExampleForSystemd() throws Exception {
    assertThat(read(Files.readAllBytes(Path.of("../systemd/sigscan.yaml"))).state())
        .isEqualTo(Path.of("/var/lib/sigscan"));
  }

  @Test
  void readsVariablesWithAndWithoutValues() throws Exception {
    byte[] yaml = "define:\n  site: a b\n  level: 010\n  filename:\n".getBytes(UTF_8);
    assertThat(read(yaml).loadOptions().variables())
        .isEqualTo(Map.of("site", "a b", "level", "010", "filename", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          threads: 1;wacth: /a     | :2: unknown key 'wacth'; did you mean 'watch'?
          watch:;  - paht: /a      | :2: unknown key 'paht'; did you mean 'path'?
          watch: [{}]              | :1: a 'watch' entry needs a 'path'
          db: /a;db: /b            | :2: 'db' is given twice
          define: {a-b: 1}         | :1: a variable's name is made of letters, digits and _, not 'a-b'
          define: {a: [1]}         | :1: 'a' must be a single value
          db: []                   | :1: 'db' needs at least one
          version: 2               | :1: this sigscan reads version 1, not 2
          threads: 0               | :1: 'threads' must be a whole number from 1 to 1024, not '0'
          socket:                  | :1: 'socket' needs a value
          socket-mode: 999         | :1: 'socket-mode' must be an octal mode
          limits: {stream-size: x} | :1: 'stream-size' must be a size
          LocalSocket /a           | :1: the file must be lines of the form 'key: value'
          db: a;  b: c             | :2: not valid YAML
          """)
  void namesTheLineAndTheCause(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace(';', '\n').getBytes(UTF_8)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("config.yaml" + message);
  }

  private Config read(byte[] content) throws Exception {
    Config.Builder config = defaults();
    ConfigFile.read(Files.write(folder.resolve("config.yaml"), content), config);
    return config.build();
  }

  private Config.Builder defaults() {
    return Config.builder().socket(folder.resolve("default.sock"));
  }

  @Test
  void aFileThatSetsNothingGetsAWarning() throws Exception {
    Path empty = Files.writeString(folder.resolve("clamd.conf"), "# LocalSocket /run/x\n\n");
    assertThat(ConfigFile.read(empty, Config.builder()))
        .singleElement()
        .asString()
        .contains("sets nothing");
  }
}
