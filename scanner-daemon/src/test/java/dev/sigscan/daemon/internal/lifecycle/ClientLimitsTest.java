package dev.sigscan.daemon.internal.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.config.ConfigKey;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.linux.OtherUser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ClientLimitsTest {
  @TempDir Path home;

  @Test
  void aConnectionPastTheLimitIsToldWhy() throws Exception {
    try (TestDaemon daemon = start(ClientLimits.CONNECTIONS, 1);
        TestClient first = daemon.connect();
        TestClient second = daemon.connect()) {
      assertThat(second.status().path("code").asText()).isEqualTo("too-many");
      assertThat(first.status().path("ready").asBoolean()).isTrue();
    }
  }

  @Test
  void aStalledStreamIsClosedButASubscriberIsNot() throws Exception {
    try (TestDaemon daemon = start(ClientLimits.IDLE_TIME, Duration.ofSeconds(1));
        TestClient subscriber = daemon.connect().subscribed();
        TestClient stalled = daemon.connect()) {
      stalled.send("{'op':'stream','size':5}");
      assertThat(stalled.line()).isNull();
      assertThat(subscriber.status().path("ready").asBoolean()).isTrue();
    }
  }

  @Test
  void spoolSpaceIsLimitedAndComesBack() throws Exception {
    try (TestDaemon daemon = start(ClientLimits.SPOOL_SIZE, 1L << 20);
        TestClient client = daemon.connect()) {
      assertThat(client.stream("x".repeat(2 << 20)).toString()).contains("\"error\"", "spool-size");
      for (int i = 0; i < 3; i++) {
        assertThat(client.stream("x".repeat(1 << 20)).path("verdict").asText()).isEqualTo("clean");
      }
    }
  }

  @Test
  void oneUserLeavesAConnectionForAnother() throws Exception {
    OtherUser.assumeRoot();
    try (TestDaemon daemon = startShared(ClientLimits.CONNECTIONS, 3);
        TestClient first = daemon.connect();
        TestClient second = daemon.connect()) {
      assertThat(first.status().path("ready").asBoolean()).isTrue();
      assertThat(second.status().path("ready").asBoolean()).isTrue();
      try (TestClient third = daemon.connect()) {
        assertThat(third.status().toString()).contains("too-many", "kept for other users");
      }
      assertThat(OtherUser.ask(daemon.socket, "{'op':'ping'}")).contains("'done'");
    }
  }

  @Test
  void oneUserLeavesSpoolSpaceForAnother() throws Exception {
    try (TestDaemon daemon = startShared(ClientLimits.SPOOL_SIZE, 1L << 20)) {
      assertThat(instream(daemon, 15 << 16)).isEqualTo("stream: OK");
      assertThat(instream(daemon, (15 << 16) + 1)).endsWith("(read-failed) ERROR");
    }
  }

  private static String instream(TestDaemon daemon, int size) throws IOException {
    try (TestClient client = daemon.connect()) {
      client.send("nINSTREAM");
      client.write(ByteBuffer.allocate(size + 2 * Integer.BYTES).putInt(size).array());
      return client.line();
    }
  }

  private <T> TestDaemon startShared(ConfigKey<T> limit, T value) throws Exception {
    Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxr-xr-x"));
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString("rw-rw-rw-");
    return new TestDaemon(
        home, config -> config.set(limit, value).set(ConfigKeys.SOCKET_MODE, mode));
  }

  private <T> TestDaemon start(ConfigKey<T> limit, T value) throws Exception {
    return new TestDaemon(home, config -> config.set(limit, value));
  }
}
