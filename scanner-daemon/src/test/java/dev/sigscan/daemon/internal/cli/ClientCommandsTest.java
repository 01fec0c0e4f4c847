package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.linux.MountNamespace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the client against a scripted daemon, which can also misbehave. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClientCommandsTest {
  private static final String DONE = "{'id':1,'type':'done'}";

  @TempDir Path folder;
  private String socket;
  private ServerSocketChannel server;

  @BeforeEach
  void listen() throws IOException {
    Path path = folder.resolve("socket");
    server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    server.bind(UnixDomainSocketAddress.of(path));
    socket = "--socket=" + path;
  }

  @AfterEach
  void close() throws IOException {
    server.close();
  }

  @Test
  void sendsAnAbsolutePathAndShowsTheGivenOne() {
    String absolute = Path.of("in").toAbsolutePath().toString();
    CompletableFuture<String> request = answer(1, infected(absolute + "/a"), DONE);

    Run run = Run.of("scan", socket, "--count", "--no-unpack", "in");

    assertThat(request.join())
        .isEqualTo(
            "{'id':1,'op':'scan','path':'"
                + absolute
                + "','mounts':'"
                + MountNamespace.own()
                + "','mode':'count','unpack':false}\n");
    assertThat(run).isEqualTo(new Run(1, "in/a: infected: X at offset 3 in m\n", ""));
  }

  @Test
  void streamsStandardInput() throws IOException {
    CompletableFuture<String> request = answer(2, infected("stream"), DONE);

    Run run = Run.withInput("abc\n", "scan", socket, "--json", "-");

    assertThat(request.join()).isEqualTo("{'id':1,'op':'stream','size':4}\nabc\n");
    assertThat(run.each("/path")).containsExactly("-");
  }

  @Test
  void turnsARefusalIntoAnErrorReport() {
    CompletableFuture<String> request =
        answer(1, "{'id':1,'type':'error','code':'busy','message':'no'}");

    assertThat(Run.of("scan", socket, "/a\udcff"))
        .isEqualTo(new Run(2, "/a\\xff: error: no (busy)\n", ""));
    assertThat(request.join()).contains("'pathBase64':'L2H/'");
  }

  @Test
  void isNeverCleanWhenTheDaemonHangsUp() {
    CompletableFuture<String> request = answer(1, "{'id':1,'type':'report','verdict':'clean'}");

    Run run = Run.of("scan", socket, "/a");

    assertThat(request.join()).contains("'op':'scan'");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("closed the connection");
  }

  @Test
  void printsWhatAnOlderStatusCarries() {
    CompletableFuture<String> request =
        answer(1, "{'id':1,'type':'done','ready':true,'database':{'id':'a\\n'},'roots':['x']}");

    assertThat(Run.of("status", socket).out())
        .contains("Active: ready\n", "Database: a\\n")
        .doesNotContain("Scans", "Quarantine");
    assertThat(request.join()).contains("'op':'status'");
  }

  @Test
  void failsIfAnOlderDaemonIgnoresAllow() {
    CompletableFuture<String> request = answer(1, DONE);

    Run run = Run.of("quarantine", "restore", "--allow", socket, "x");

    assertThat(request.join()).contains("'allow':true");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("too old for --allow");
  }

  @Test
  void followsEventsUntilTheDaemonGoes() {
    CompletableFuture<String> request = answer(1, "{'id':1,'type':'subscribed'}", infected("/w"));

    Run run = Run.of("events", socket);

    assertThat(request.join()).contains("'op':'events'");
    assertThat(run.out()).isEqualTo("subscribed\n/w: infected: X at offset 3 in m\n");
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void namesASocketThatNobodyServes() {
    Run run = Run.of("reload", "--socket", folder.resolve("none"));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("cannot reach a daemon at " + folder.resolve("none"));
  }

  @Test
  void aDaemonThatIgnoresTheTreeIsNotTakenToHaveOpenedNothing() {
    CompletableFuture<String> request = answer(1, infected("/a"), DONE);

    Run run = Run.of("scan", socket, "--tree", "/a");

    assertThat(request.join()).contains("'tree':true");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("too old for --tree");
  }

  private static String infected(String path) {
    return "{'id':1,'type':'report','path':'"
        + path
        + "','verdict':'infected','hits':[{'signature':'X','offset':3,'member':['m']}]}";
  }

  /** Reads some lines, replies and hangs up. Single quotes stand for double ones, both ways. */
  private CompletableFuture<String> answer(int linesToRead, String... replies) {
    return CompletableFuture.supplyAsync(
        () -> {
          try (SocketChannel client = server.accept()) {
            ByteBuffer received = ByteBuffer.allocate(8192);
            String text = "";
            while (text.chars().filter(c -> c == '\n').count() < linesToRead
                && client.read(received) > 0) {
              text = new String(received.array(), 0, received.position(), UTF_8);
            }
            client.write(UTF_8.encode(String.join("\n", replies).replace('\'', '"') + "\n"));
            return text.replace('"', '\'');
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
