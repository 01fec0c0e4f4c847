package dev.sigscan.daemon.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.config.value.Glob;
import java.net.URI;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Reads a configuration that has every key of a released version. */
class ReleasedConfigTest {
  private static final Path RELEASED = Path.of("../compatibility/state/c89a6af");

  @Test
  void everyKeyKeepsItsMeaning() throws Exception {
    Config.Builder builder = Config.builder();
    assertThat(ConfigFile.read(RELEASED.resolve("every-key.yaml"), builder)).isEmpty();
    Config config = builder.build();

    assertThat(config.get(ConfigKeys.DATABASES)).containsExactly(Path.of("/srv/signatures"));
    assertThat(config.loadOptions().potentiallyUnwanted()).isTrue();
    assertThat(config.loadOptions().variables()).isEqualTo(Map.of("site", "berlin", "level", "3"));
    assertThat(config.socket()).hasToString("/run/example.sock");
    assertThat(PosixFilePermissions.toString(config.get(ConfigKeys.SOCKET_MODE)))
        .isEqualTo("rw-rw-rw-");
    assertThat(config.get(ConfigKeys.TCP).orElseThrow()).hasToString("/127.0.0.1:3311");
    assertThat(config.get(ConfigKeys.INCOMPLETE).replyFor("encrypted")).hasToString("FOUND");
    assertThat(config.state()).hasToString("/srv/state");
    assertThat(config.get(ConfigKeys.CACHE)).isFalse();
    assertThat(config.get(ConfigKeys.CACHE_FOLDER)).hasToString("/srv/cache");
    assertThat(config.threads()).isEqualTo(3);
    assertThat(config.get(ConfigKeys.WATCH))
        .containsExactly(
            new WatchedFolder(Path.of("/srv/uploads")),
            new WatchedFolder(
                Path.of("/var/www"), List.of(new Glob("*.php")), List.of(new Glob(".git"))));

    assertThat(config.get(AccessSettings.SOCKET_GROUP)).hasValue(1001);
    assertThat(config.get(AccessSettings.ADMIN_GROUP)).hasValue(1002);
    assertThat(config.get(AccessSettings.RELOAD_USERS)).containsExactly(1003);
    assertThat(config.get(AccessSettings.REMOTE_FOLDERS))
        .containsExactly(RELEASED.resolve("rules").toRealPath());

    assertThat(config.get(ActionSettings.QUARANTINE)).isTrue();
    assertThat(config.get(ActionSettings.COMMAND)).containsExactly("/bin/true", "--flag");
    assertThat(config.get(ActionSettings.WEBHOOK))
        .contains(URI.create("http://hook.example/report"));
    assertThat(config.get(ActionSettings.HOOK_TIME)).hasSeconds(11);
    assertThat(config.get(ActionSettings.AUDIT_SIZE)).isEqualTo(12 << 20);
    assertThat(config.get(ActionSettings.AUDIT_FILES)).isEqualTo(13);

    assertThat(config.get(HttpSettings.LISTEN).orElseThrow()).hasToString("/127.0.0.1:8081");
    assertThat(HttpSettings.token(config).orElseThrow().matches("example-token")).isTrue();
    assertThat(HttpSettings.tls(config).orElseThrow().certificate()).hasToString("/srv/tls.crt");
    assertThat(HttpSettings.tls(config).orElseThrow().key()).hasToString("/srv/tls.key");
    assertThat(config.get(HttpSettings.DRAIN)).hasSeconds(14);
    assertThat(config.get(HttpSettings.GRACE)).hasSeconds(15);

    assertThat(config.get(UpdateSettings.TRUSTED_KEYS)).containsExactly(Path.of("/srv/team.pub"));
    assertThat(config.get(UpdateSettings.MIRROR))
        .contains(URI.create("https://mirror.example/team.bundle"));
    assertThat(config.get(UpdateSettings.INTERVAL)).hasSeconds(16);
    assertThat(config.get(UpdateSettings.TIMEOUT)).hasSeconds(17);
    assertThat(config.get(UpdateSettings.MAX_SIZE)).isEqualTo(18 << 20);
    assertThat(config.get(UpdateSettings.PROXY)).contains(URI.create("http://proxy.example:3128"));
    assertThat(config.get(UpdateSettings.KNOWN_GOOD)).containsExactly(Path.of("/srv/good"));

    assertThat(config.get(ClientLimits.STREAM_SIZE)).isEqualTo(19 << 20);
    assertThat(config.get(ClientLimits.SPOOL_SIZE)).isEqualTo(20 << 20);
    assertThat(config.get(ClientLimits.CONNECTIONS)).isEqualTo(21);
    assertThat(config.get(ClientLimits.IDLE_TIME)).hasSeconds(22);
    assertThat(config.scanOptions().maxDepth()).isEqualTo(23);
    assertThat(config.scanOptions().maxMembers()).isEqualTo(24);
    assertThat(config.scanOptions().maxExpandedBytes()).hasValue(25 << 20);
    assertThat(config.scanOptions().maxTime()).hasSeconds(26);
  }
}
