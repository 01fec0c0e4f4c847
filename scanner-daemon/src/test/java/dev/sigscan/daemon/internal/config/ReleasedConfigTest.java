package dev.sigscan.daemon.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.config.value.Glob;
import java.net.URI;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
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

    assertThat(config.databases()).containsExactly(Path.of("/srv/signatures"));
    assertThat(config.loadOptions().potentiallyUnwanted()).isTrue();
    assertThat(config.loadOptions().variables()).isEqualTo(Map.of("site", "berlin", "level", "3"));
    assertThat(config.socket()).hasToString("/run/example.sock");
    assertThat(PosixFilePermissions.toString(config.socketMode())).isEqualTo("rw-rw-rw-");
    assertThat(config.clamd().tcp().orElseThrow()).hasToString("/127.0.0.1:3311");
    assertThat(config.clamd().incomplete().replyFor("encrypted")).hasToString("FOUND");
    assertThat(config.state()).hasToString("/srv/state");
    assertThat(config.cache()).isFalse();
    assertThat(config.cacheFolder()).hasToString("/srv/cache");
    assertThat(config.threads()).isEqualTo(3);
    assertThat(config.watch())
        .containsExactly(
            new WatchedFolder(Path.of("/srv/uploads")),
            new WatchedFolder(
                Path.of("/var/www"), List.of(new Glob("*.php")), List.of(new Glob(".git"))));

    assertThat(config.access().socketGroup()).hasValue(1001);
    assertThat(config.access().adminGroup()).hasValue(1002);
    assertThat(config.access().reloadUsers()).containsExactly(1003);
    assertThat(config.access().remoteFolders())
        .containsExactly(RELEASED.resolve("rules").toRealPath());

    assertThat(config.actions().quarantine()).isTrue();
    assertThat(config.actions().command()).containsExactly("/bin/true", "--flag");
    assertThat(config.actions().webhook()).contains(URI.create("http://hook.example/report"));
    assertThat(config.actions().hookTime()).hasSeconds(11);
    assertThat(config.actions().auditSize()).isEqualTo(12 << 20);
    assertThat(config.actions().auditFiles()).isEqualTo(13);

    assertThat(config.http().listen().orElseThrow()).hasToString("/127.0.0.1:8081");
    assertThat(config.http().token().orElseThrow().matches("example-token")).isTrue();
    assertThat(config.http().tls().orElseThrow().certificate()).hasToString("/srv/tls.crt");
    assertThat(config.http().tls().orElseThrow().key()).hasToString("/srv/tls.key");
    assertThat(config.http().drain()).hasSeconds(14);
    assertThat(config.http().grace()).hasSeconds(15);

    assertThat(config.update().trustedKeys()).containsExactly(Path.of("/srv/team.pub"));
    assertThat(config.update().mirror()).contains(URI.create("https://mirror.example/team.bundle"));
    assertThat(config.update().interval()).hasSeconds(16);
    assertThat(config.update().timeout()).hasSeconds(17);
    assertThat(config.update().maxSize()).isEqualTo(18 << 20);
    assertThat(config.update().proxy()).contains(URI.create("http://proxy.example:3128"));
    assertThat(config.update().knownGood()).containsExactly(Path.of("/srv/good"));

    assertThat(config.limits())
        .isEqualTo(new ClientLimits(19 << 20, 21, 20 << 20, Duration.ofSeconds(22)));
    assertThat(config.scanOptions().maxDepth()).isEqualTo(23);
    assertThat(config.scanOptions().maxMembers()).isEqualTo(24);
    assertThat(config.scanOptions().maxExpandedBytes()).hasValue(25 << 20);
    assertThat(config.scanOptions().maxTime()).hasSeconds(26);
  }
}
