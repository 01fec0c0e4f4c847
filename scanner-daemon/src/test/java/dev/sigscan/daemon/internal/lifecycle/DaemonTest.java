package dev.sigscan.daemon.internal.lifecycle;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class DaemonTest {
  @TempDir Path home;

  @Test
  void replacesAStaleSocketWithAPrivateOneAndRemovesIt() throws Exception {
    Path socket = home.resolve("s.sock");
    ServerSocketChannel.open(StandardProtocolFamily.UNIX)
        .bind(UnixDomainSocketAddress.of(socket))
        .close();
    try (TestDaemon daemon = new TestDaemon(home);
        TestClient client = daemon.connect()) {
      assertThat(client.status().get("ready").asBoolean()).isTrue();
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(socket)))
          .isEqualTo("rw-------");
    }
    assertThat(socket).doesNotExist();
  }

  @Test
  void refusesALiveSocket() throws Exception {
    try (TestDaemon daemon = new TestDaemon(home)) {
      assertThatThrownBy(() -> new TestDaemon(home)).hasMessageContaining("already listening");
      try (TestClient client = daemon.connect()) {
        assertThat(client.status().get("protocol").asInt()).isEqualTo(1);
      }
    }
  }

  @Test
  void leavesAFileThatIsNotASocket() throws Exception {
    Path file = Files.writeString(home.resolve("s.sock"), "precious");
    assertThatThrownBy(() -> new TestDaemon(home)).hasMessageContaining("not a socket");
    assertThat(file).hasContent("precious");
  }

  @Test
  void reloadsOnRequestAndKeepsTheOldDatabaseOnFailure() throws Exception {
    try (TestDaemon daemon = new TestDaemon(home);
        TestClient client = daemon.connect()) {
      Path file = daemon.signatures.resolve("test.ndb");
      Files.writeString(file, "not a signature\n");
      assertThat(client.ask("{'op':'reload'}").get("code").asText()).isEqualTo("reload-failed");
      assertThat(client.status().get("reloadError").asText()).isNotEmpty();
      assertThat(client.stream(MARKER).get("verdict").asText()).isEqualTo("infected");

      Files.writeString(file, TestDaemon.signature("Test.New", "something new"));
      JsonNode id = client.ask("{'op':'reload'}").at("/database/id");
      assertThat(client.status().has("reloadError")).isFalse();
      assertThat(client.stream(MARKER).get("verdict").asText()).isEqualTo("clean");
      assertThat(client.stream("something new").get("database")).isEqualTo(id);
    }
  }

  @Test
  void reloadsWhenASignatureFileAppears() throws Exception {
    try (TestDaemon daemon = new TestDaemon(home);
        TestClient events = daemon.connect().subscribed()) {
      Path folder = Files.createDirectory(daemon.signatures.resolve("more"));
      Files.writeString(folder.resolve("new.ndb"), TestDaemon.signature("Test.New", "news"));
      assertThat(events.until("reloaded").at("/database/signatures").asInt()).isEqualTo(2);
    }
  }

  @Test
  void stoppingLetsAnOpenRequestFinishAndRefusesNewOnes() throws Exception {
    try (TestDaemon daemon = new TestDaemon(home);
        TestClient client = daemon.connect().subscribed()) {
      client.ask("{'op':'ping'}\n{'id':1,'op':'stream','size':" + MARKER.length() + "}");
      CompletableFuture<Void> stopped =
          CompletableFuture.runAsync(() -> daemon.stop(Duration.ofMinutes(1)));
      assertThat(client.reply().get("code").asText()).isEqualTo("shutting-down");
      await(() -> !Files.exists(daemon.socket));
      client.write(MARKER.getBytes(UTF_8));
      assertThat(client.until("done").at("/totals/infected").asInt()).isEqualTo(1);
      stopped.get();
      assertThat(client.line()).isNull();
    }
  }

  @Test
  void stoppingFailsARequestThatDoesNotFinish() throws Exception {
    try (TestDaemon daemon = new TestDaemon(home);
        TestClient client = daemon.connect()) {
      client.ask("{'op':'ping'}\n{'id':1,'op':'stream','size':100}");
      daemon.stop(Duration.ZERO);
      assertThat(client.line())
          .startsWith("{\"id\":1,\"type\":\"error\",\"code\":\"shutting-down\"");
      assertThat(client.line()).isNull();
    }
  }
}
