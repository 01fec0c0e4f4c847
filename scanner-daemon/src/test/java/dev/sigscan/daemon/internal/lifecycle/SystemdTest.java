package dev.sigscan.daemon.internal.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sigscan.daemon.internal.cli.Main;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.linux.socket.InheritedSocket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Notification and socket activation, mostly with the daemon as a process of its own. */
@Timeout(120)
class SystemdTest {
  private static final String ACTIVATE = "/usr/bin/systemd-socket-activate";

  @TempDir Path home;
  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void announcesReadinessHealthReloadsAndTheStop() throws Exception {
    String address = home + "/notify";
    try (NotifySocket manager = new NotifySocket(address)) {
      Process daemon =
          start(
              List.of(
                  "env", "NOTIFY_SOCKET=" + address, "WATCHDOG_USEC=200000", "JOURNAL_STREAM=1:1"));
      assertThat(manager.next()).isEqualTo("READY=1");
      assertThat(verdict()).isEqualTo("infected");
      for (int i = 0; i < 3; i++) {
        assertThat(manager.next()).isEqualTo("WATCHDOG=1");
      }

      new ProcessBuilder("sh", "-c", "kill -HUP " + daemon.pid()).start().waitFor();
      assertThat(manager.nextBesidesWatchdog()).matches("RELOADING=1\nMONOTONIC_USEC=\\d+");
      assertThat(manager.nextBesidesWatchdog()).isEqualTo("READY=1");

      daemon.destroy();
      assertThat(manager.nextBesidesWatchdog()).isEqualTo("STOPPING=1");
      assertThat(daemon.waitFor()).isZero();
      assertThat(log()).as("not the journal's stream").contains(" INFO  Stopping");
    }
  }

  @Test
  void aFaultStarvesTheWatchdogAndAFailedReloadStillEnds() throws Exception {
    String address = "@sigscan-test-" + UUID.randomUUID();
    try (NotifySocket socket = new NotifySocket(address)) {
      SystemdNotifier manager =
          new SystemdNotifier(Map.of("NOTIFY_SOCKET", address, "WATCHDOG_USEC", "40000"));
      CountDownLatch checks = new CountDownLatch(3);
      manager.ready(
          () -> {
            checks.countDown();
            return Optional.of("stuck");
          });
      checks.await();
      manager.reload(() -> CompletableFuture.failedFuture(new IOException("faulty")));
      assertThat(socket.next()).isEqualTo("READY=1");
      assertThat(socket.next()).startsWith("RELOADING=1");
      assertThat(socket.next()).isEqualTo("READY=1");
      manager.stopping();
      assertThat(socket.next()).isEqualTo("STOPPING=1");
    }
  }

  @Test
  void servesInheritedSocketsAndLeavesTheirFiles() throws Exception {
    assumeTrue(
        Files.exists(Path.of(ACTIVATE)) || System.getenv("CI") != null,
        ACTIVATE + " is not installed");
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, loopback)) {
      port = free.getLocalPort();
    }
    String tcp = "127.0.0.1:" + port;
    Process daemon = start(List.of(ACTIVATE, "-l", home + "/s.sock", "-l", tcp), "--tcp=" + tcp);
    TestDaemon.await(() -> log().contains(tcp) || !daemon.isAlive());

    // The first connection starts the daemon, and waits for it in the socket's backlog.
    assertThat(verdict()).isEqualTo("infected");
    assertThat(verdict()).isEqualTo("infected");
    try (Socket client = new Socket(loopback, port)) {
      client.getOutputStream().write("nPING\n".getBytes(UTF_8));
      assertThat(new String(client.getInputStream().readAllBytes(), UTF_8)).isEqualTo("PONG\n");
    }
    daemon.destroy();
    assertThat(daemon.waitFor()).isZero();
    assertThat(home.resolve("s.sock")).exists();
  }

  @Test
  void refusesADescriptorThatIsNoSocketWithTheJournalsErrorPriority() throws Exception {
    String script =
        "export LISTEN_PID=$$ LISTEN_FDS=1 JOURNAL_STREAM=$(stat -Lc %d:%i /proc/$$/fd/2); exec \"$@\" 3</dev/null";
    assertThat(start(List.of("sh", "-c", script, "sh")).waitFor()).isEqualTo(2);
    assertThat(log()).contains("<3>Cannot start: cannot use the inherited descriptor 3");
  }

  @Test
  void ignoresSocketsMeantForAnotherProcess() throws IOException {
    assertThat(InheritedSocket.takeAll(Map.of("LISTEN_PID", "0", "LISTEN_FDS", "1"))).isEmpty();
  }

  private String verdict() throws Exception {
    try (TestClient client = new TestClient(home.resolve("s.sock"))) {
      return client.stream(TestDaemon.MARKER).path("verdict").asText();
    }
  }

  private Process start(List<String> wrapper, String... flags) throws IOException {
    Config layout = TestDaemon.config(home, unchanged -> {});
    List<String> command = new ArrayList<>(wrapper);
    command.addAll(
        List.of(
            System.getProperty("java.home") + "/bin/java",
            "--add-opens=java.base/java.io=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "daemon",
            "--db=" + home + "/signatures",
            "--socket=" + layout.socket(),
            "--state=" + layout.state()));
    command.addAll(List.of(flags));
    Process process =
        new ProcessBuilder(command).redirectError(home.resolve("log").toFile()).start();
    processes.add(process);
    return process;
  }

  private String log() throws IOException {
    return Files.readString(home.resolve("log"));
  }
}
