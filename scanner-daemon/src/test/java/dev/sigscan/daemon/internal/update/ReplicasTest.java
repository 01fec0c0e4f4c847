package dev.sigscan.daemon.internal.update;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sigscan.daemon.internal.cli.Main;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the shipped haproxy.cfg and replica.yaml, with two daemon processes and one mirror. */
@Timeout(180)
class ReplicasTest {
  private static final Path HAPROXY = Path.of("/usr/sbin/haproxy");
  private static final Path EXAMPLES = Path.of("../docs/examples");

  @TempDir Path home;
  private final List<Process> processes = new ArrayList<>();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private record Ports(String name, int http, int tcp) {}

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void aStopFailsNoRequestAndAKillFalsifiesNone() throws Exception {
    assumeTrue(Files.exists(HAPROXY) || System.getenv("CI") != null, HAPROXY + " is not installed");
    List<Ports> ports = freePorts("SIGSCAN", "REPLICA1", "REPLICA2");
    Ports first = ports.get(1);
    Ports second = ports.get(2);
    BalancerClients clients = new BalancerClients(http, ports.get(0).http(), ports.get(0).tcp());
    try (TestMirror mirror = new TestMirror()) {
      publish(mirror);
      Process stopped = startReplica(first);
      Process killed = startReplica(second);
      awaitReady(stopped, first);
      awaitReady(killed, second);
      awaitReady(startBalancer(ports), ports.get(0));

      List<String> duringStop =
          underLoad(
              clients,
              () -> {
                stopped.destroy();
                TestDaemon.await(() -> readiness(first) != 200);
                return null;
              },
              stopped);
      assertThat(stopped.exitValue()).isZero();
      assertThat(duringStop).containsOnly(BalancerClients.RIGHT);

      awaitReady(startReplica(first), first);
      TestDaemon.await(() -> log("haproxy").contains("clamd-replicas/replica1 is UP"));
      List<String> duringKill =
          underLoad(clients, () -> killed.destroyForcibly().waitFor(), killed);
      assertThat(duringKill).containsOnly(BalancerClients.RIGHT, BalancerClients.NO_VERDICT);

      TestDaemon.await(() -> log("haproxy").contains("clamd-replicas/replica2 is DOWN"));
      assertThat(clients.scanEachWay()).containsOnly(BalancerClients.RIGHT);
    }
  }

  /** The outcomes of requests before, across and after an event that ends a replica. */
  private static List<String> underLoad(BalancerClients clients, Callable<?> event, Process replica)
      throws Exception {
    // Opened while nothing else runs, so that the balancer gives each replica some.
    List<Callable<String>> begun = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      begun.add(clients.beginUpload());
      begun.add(clients.beginSession());
    }
    Queue<String> outcomes = new ConcurrentLinkedQueue<>();
    AtomicBoolean enough = new AtomicBoolean();
    Callable<Void> client =
        () -> {
          while (!enough.get()) {
            outcomes.addAll(clients.scanEachWay());
          }
          return null;
        };
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<Void>> running = Stream.generate(() -> threads.submit(client)).limit(8).toList();
    try {
      awaitMore(outcomes);
      event.call();
      for (Callable<String> request : begun) {
        outcomes.add(request.call());
      }
      replica.waitFor();
      awaitMore(outcomes);
    } finally {
      enough.set(true);
      threads.shutdown();
    }
    for (Future<Void> each : running) {
      each.get();
    }
    return List.copyOf(outcomes);
  }

  private static void awaitMore(Queue<String> outcomes) throws Exception {
    int wanted = outcomes.size() + 200;
    TestDaemon.await(() -> outcomes.size() >= wanted);
  }

  private void publish(TestMirror mirror) throws IOException {
    Publisher publisher = new Publisher(home.resolve("publisher"));
    mirror.body = publisher.bytes(1);
    Files.copy(publisher.publicKey, home.resolve("team.pub"));
    Files.writeString(
        home.resolve("replica.yaml"),
        Files.readString(EXAMPLES.resolve("replica.yaml"))
            .replaceFirst("mirror: .*", "mirror: " + mirror.address()));
  }

  /** Each start has an empty state folder. */
  private Process startReplica(Ports ports) throws IOException {
    Path state = Files.createTempDirectory(home, "state");
    return start(
        ports.name(),
        new ProcessBuilder(
            System.getProperty("java.home") + "/bin/java",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "--add-opens=java.base/java.io=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "daemon",
            "--config=" + home.resolve("replica.yaml"),
            "--state=" + state,
            "--socket=" + state.resolve("s.sock"),
            "--http=127.0.0.1:" + ports.http(),
            "--tcp=127.0.0.1:" + ports.tcp()));
  }

  private Process startBalancer(List<Ports> all) throws IOException {
    ProcessBuilder haproxy =
        new ProcessBuilder(HAPROXY.toString(), "-db", "-f", EXAMPLES + "/haproxy.cfg");
    for (Ports ports : all) {
      haproxy.environment().put(ports.name() + "_HTTP", "127.0.0.1:" + ports.http());
      haproxy.environment().put(ports.name() + "_TCP", "127.0.0.1:" + ports.tcp());
    }
    return start("haproxy", haproxy);
  }

  private Process start(String name, ProcessBuilder command) throws IOException {
    Process process =
        command
            .redirectErrorStream(true)
            .redirectOutput(home.resolve(name + ".log").toFile())
            .start();
    processes.add(process);
    return process;
  }

  private void awaitReady(Process process, Ports ports) throws Exception {
    TestDaemon.await(() -> !process.isAlive() || (readiness(ports) == 200 && listens(ports.tcp())));
    assertThat(process.isAlive()).as("%s is running", ports.name()).isTrue();
  }

  private static boolean listens(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException refused) {
      return false;
    }
  }

  /** The status of /readyz, or 0 if there is no answer. */
  private int readiness(Ports ports) throws InterruptedException {
    URI address = URI.create("http://127.0.0.1:" + ports.http() + "/readyz");
    try {
      return http.send(
              HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.discarding())
          .statusCode();
    } catch (IOException refused) {
      return 0;
    }
  }

  private String log(String name) throws IOException {
    return Files.readString(home.resolve(name + ".log"), UTF_8);
  }

  /** All are held until the last is chosen, so that they differ. */
  private static List<Ports> freePorts(String... names) throws IOException {
    List<ServerSocket> held = new ArrayList<>();
    List<Ports> ports = new ArrayList<>();
    for (String name : names) {
      ServerSocket web = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
      ServerSocket tcp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
      held.addAll(List.of(web, tcp));
      ports.add(new Ports(name, web.getLocalPort(), tcp.getLocalPort()));
    }
    for (ServerSocket socket : held) {
      socket.close();
    }
    return ports;
  }
}
