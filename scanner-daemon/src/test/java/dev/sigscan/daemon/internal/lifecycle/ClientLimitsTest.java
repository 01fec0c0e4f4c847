package dev.sigscan.daemon.internal.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ClientLimitsTest {
  @TempDir Path home;

  @Test
  void aConnectionPastTheLimitIsToldWhy() throws Exception {
    try (TestDaemon daemon = start(limits -> limits.withConnections(1));
        TestClient first = daemon.connect();
        TestClient second = daemon.connect()) {
      assertThat(second.status().path("code").asText()).isEqualTo("too-many");
      assertThat(first.status().path("ready").asBoolean()).isTrue();
    }
  }

  @Test
  void aStalledStreamIsClosedButASubscriberIsNot() throws Exception {
    try (TestDaemon daemon = start(limits -> limits.withIdleTime(Duration.ofSeconds(1)));
        TestClient subscriber = daemon.connect().subscribed();
        TestClient stalled = daemon.connect()) {
      stalled.send("{'op':'stream','size':5}");
      assertThat(stalled.line()).isNull();
      assertThat(subscriber.status().path("ready").asBoolean()).isTrue();
    }
  }

  @Test
  void spoolSpaceIsLimitedAndComesBack() throws Exception {
    try (TestDaemon daemon = start(limits -> limits.withSpoolSize(1 << 20));
        TestClient client = daemon.connect()) {
      assertThat(client.stream("x".repeat(2 << 20)).toString()).contains("\"error\"", "spool-size");
      for (int i = 0; i < 3; i++) {
        assertThat(client.stream("x".repeat(1 << 20)).path("verdict").asText()).isEqualTo("clean");
      }
    }
  }

  private TestDaemon start(UnaryOperator<Limits> change) throws Exception {
    return new TestDaemon(home, config -> config.limits(change));
  }
}
