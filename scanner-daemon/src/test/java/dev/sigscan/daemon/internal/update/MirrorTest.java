package dev.sigscan.daemon.internal.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.UpdateSettings;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.lifecycle.Daemon;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MirrorTest {
  private static final String POLL = "{'op':'db-install'}";
  @TempDir Path home;
  private Publisher publisher;
  private TestMirror mirror;

  @BeforeEach
  void offerVersionTwo() throws IOException {
    publisher = new Publisher(home.resolve("publisher"));
    mirror = new TestMirror();
    mirror.body = publisher.bytes(2);
  }

  @AfterEach
  void stop() {
    mirror.close();
  }

  @Test
  void aBadAnswerChangesNothing() throws Exception {
    try (TestDaemon daemon = start(Duration.ZERO);
        TestClient client = daemon.connect()) {
      assertThat(client.ask(POLL).path("outcome").asText()).isEqualTo("up-to-date");
      assertThat(mirror.answers).containsExactly(200, 304);
      mirror.status = 403;
      assertRefused(client, "403");
      mirror.status = 200;
      mirror.body = new Publisher(home.resolve("stranger")).bytes(3);
      assertRefused(client, "bad signature");
      assertRefused(client, "bad signature");
      mirror.body = publisher.bytes(1);
      assertRefused(client, "older");
      mirror.body = publisher.bytes(3);
      mirror.withheld = 5;
      assertRefused(client, "cut short");
      mirror.withheld = 0;
      assertThat(
              client
                  .ask("{'op':'db-install','url':'" + mirror.address() + "'}")
                  .path("outcome")
                  .asText())
          .isEqualTo("installed");
      assertThat(detects(client, 3)).isTrue();
    }
  }

  @Test
  void thePollerInstallsButNeverWhatWasRolledBack() throws Exception {
    try (TestDaemon daemon = start(Duration.ofMillis(20));
        TestClient client = daemon.connect()) {
      mirror.body = publisher.bytes(3);
      TestDaemon.await(() -> detects(client, 3));
      assertThat(client.ask("{'op':'db-rollback'}").path("version").asLong()).isEqualTo(2);
      assertThat(client.ask(POLL).path("outcome").asText()).isEqualTo("held-back");
    }
    try (TestDaemon daemon = start(Duration.ofMillis(20));
        TestClient client = daemon.connect()) {
      assertThat(client.ask(POLL).path("outcome").asText()).isEqualTo("held-back");
      assertThat(detects(client, 2)).isTrue();
      mirror.body = publisher.bytes(4);
      TestDaemon.await(() -> detects(client, 4));
    }
  }

  @Test
  void aReplicaNeedsTheMirrorOnlyWhileItHasNoBundle() throws Exception {
    Path yaml =
        Files.writeString(
            home.resolve("c.yaml"),
            "db: []\nupdate:\n  trusted-keys: publisher/k.pub\n  mirror: " + mirror.address());
    Config.Builder builder =
        Config.builder().socket(home.resolve("s.sock")).state(home.resolve("state"));
    ConfigFile.read(yaml, builder);
    Config config = builder.build();
    mirror.status = 403;
    assertThatThrownBy(() -> Daemon.start(config, failure -> {}))
        .hasMessageContainingAll("no bundle", "403")
        .hasMessageNotContaining("secret");
    for (int status : List.of(200, 403)) {
      mirror.status = status;
      Daemon daemon = Daemon.start(config, failure -> {});
      try (TestClient client = new TestClient(config.socket())) {
        assertThat(detects(client, 2)).isTrue();
      } finally {
        daemon.stop(Duration.ZERO);
      }
    }
  }

  @Test
  void aSilentServerTimesOutUnlessAProxyAnswersForIt() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      URI address = URI.create("http://127.0.0.1:" + silent.getLocalPort() + "/b");
      assertThatThrownBy(
              () ->
                  Download.start(
                      address, Map.of(), settings(Duration.ofMillis(50), Optional.empty())))
          .hasMessageContaining("timed out");
      try (Download download =
          Download.start(
              address, Map.of(), settings(Duration.ofMinutes(1), Optional.of(mirror.address())))) {
        assertThat(download).hasBinaryContent(mirror.body);
      }
      assertThat(mirror.requested).isEqualTo(address.toString());
    }
  }

  @Test
  void theEnvironmentNamesAProxyAndItsExceptions() throws IOException {
    Map<String, String> environment =
        Map.of("HTTPS_PROXY", "proxy.test:3128", "no_proxy", "x, .inside.test");
    assertThat(
            Proxies.choose(URI.create("https://notinside.test/"), Optional.empty(), environment)
                .address())
        .isEqualTo(InetSocketAddress.createUnresolved("proxy.test", 3128));
    for (String direct :
        List.of("https://a.inside.test/", "https://localhost/", "http://b.test/")) {
      assertThat(Proxies.choose(URI.create(direct), Optional.empty(), environment))
          .isEqualTo(Proxy.NO_PROXY);
    }
  }

  @Test
  void failuresDoubleThePause() {
    assertThat(
            IntStream.of(0, 1, 2, 3, 7, 9999)
                .mapToObj(failures -> Mirror.pause(Duration.ofMinutes(10), failures).toMinutes()))
        .containsExactly(10L, 1L, 2L, 4L, 60L, 60L);
  }

  private static Config settings(Duration timeout, Optional<URI> proxy) {
    return Config.DEFAULTS.with(UpdateSettings.TIMEOUT, timeout).with(UpdateSettings.PROXY, proxy);
  }

  private TestDaemon start(Duration interval) throws Exception {
    return new TestDaemon(home, publisher.settings(Optional.of(mirror.address()), interval));
  }

  private void assertRefused(TestClient client, String reason) throws IOException {
    assertThat(client.ask(POLL).path("message").asText()).contains(reason);
    assertThat(detects(client, 2)).isTrue();
    assertThat(home.resolve("state/bundles-v1").toFile().list()).containsExactly("2");
  }

  private static boolean detects(TestClient client, long version) throws IOException {
    return client.stream(Publisher.marker(version)).path("verdict").asText().equals("infected");
  }
}
