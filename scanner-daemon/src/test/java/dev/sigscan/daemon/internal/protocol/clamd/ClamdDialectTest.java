package dev.sigscan.daemon.internal.protocol.clamd;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static dev.sigscan.daemon.internal.protocol.clamd.Wire.ask;
import static dev.sigscan.daemon.internal.protocol.clamd.Wire.chunks;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.sigscan.Database;
import dev.sigscan.LoadOptions;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.config.ClamdSizeLimits;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.IncompletePolicy;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.lifecycle.Daemon;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.linux.Descriptors;
import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import xyz.capybara.clamav.ClamavClient;
import xyz.capybara.clamav.commands.scan.result.ScanResult;

/** One daemon, against Debian's clamd and against clamd's clients. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(20)
@SuppressWarnings("NullAway.Init")
class ClamdDialectTest {
  private static final String FOUND = ": Test.Marker.UNOFFICIAL FOUND";
  private static final int LIMIT = 1 << 20;

  private Path home;
  private Path tree;
  private Path bad;
  private Path good;
  private Daemon daemon;
  private UnixDomainSocketAddress socket;
  private InetSocketAddress tcp;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    home = folder.toRealPath();
    tree = Files.createDirectories(home.resolve("tree"));
    bad = Files.writeString(tree.resolve("bad"), "xx" + MARKER);
    good = Files.writeString(tree.resolve("good"), "nothing to see here");
    Path yaml =
        Files.writeString(
            home.resolve("c.yaml"), "tcp: 127.0.0.1:0\nlimits: {stream-size: 1M, depth: 1}\n");
    Config config =
        TestDaemon.config(
            home,
            builder -> {
              assertThatCode(() -> ConfigFile.read(yaml, builder)).doesNotThrowAnyException();
              builder.set(ConfigKeys.EXCLUDED_PATHS, List.of(Pattern.compile("/skipped$")));
            });
    daemon = Daemon.start(config, failure -> {});
    socket = UnixDomainSocketAddress.of(config.socket());
    tcp = daemon.tcpAddress().orElseThrow();
  }

  @AfterAll
  void stop() {
    daemon.stop(Duration.ZERO);
  }

  private List<String> conversations() throws IOException {
    List<String> all =
        new ArrayList<>(
            List.of(
                "PING",
                "nPING\r\n",
                "RELOAD\0",
                "nping\n",
                "nPING x\n",
                "nSCAN\n",
                "STATS\n",
                "INSTREAM\n",
                "nSTREAM\n",
                "zEND\0",
                "zDETSTATS\0",
                "?\n",
                "SCAN " + bad,
                "zFILDES\0x",
                "zINSTREAM\0" + chunks(),
                "nINSTREAM\n" + chunks("harmless-te", "st-marker"),
                "zINSTREAM\0" + chunks("a".repeat(LIMIT)),
                "zINSTREAM\0\0\20\0\1",
                "zIDSESSION\0zPING\0nPING\nzINSTREAM\0" + chunks(MARKER) + "zEND\0",
                "nIDSESSION\nnSCAN " + good + "\nnEND\n",
                "zIDSESSION\0zRELOAD\0",
                "nIDSESSION\nnWHAT\n",
                "zALLMATCHSCAN " + good + "\0"));
    List<String> commands = new ArrayList<>(List.of("PING"));
    Path empty = Files.createDirectories(home.resolve("empty"));
    for (String verb : List.of("SCAN ", "CONTSCAN ", "MULTISCAN ")) {
      List.of(bad, good, tree, empty).forEach(path -> commands.add(verb + path));
    }
    commands.remove("MULTISCAN " + empty);
    commands.forEach(
        command -> all.addAll(List.of("z" + command + "\0", "n" + command + "\n", command + "\n")));
    return all;
  }

  @Test
  void repliesAsClamdDoes() throws Exception {
    Wire.require("/usr/sbin/clamd");
    Path theirs = home.resolve("clamd.sock");
    Path conf =
        Files.writeString(
            home.resolve("clamd.conf"),
            "Foreground yes\nStreamMaxLength 1M\nLocalSocket %s\nDatabaseDirectory %s\n"
                .formatted(theirs, home.resolve("signatures")));
    Process clamd =
        new ProcessBuilder("/usr/sbin/clamd", "-c", conf.toString())
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("clamd.log").toFile())
            .start();
    try {
      TestDaemon.await(() -> !clamd.isAlive() || Wire.listens(theirs));
      List<String> differences = new ArrayList<>();
      for (String request : conversations()) {
        String expected = ask(UnixDomainSocketAddress.of(theirs), request);
        String actual = ask(socket, request);
        if (!actual.equals(expected)) {
          differences.add(
              SafeText.of(
                  request.substring(0, Math.min(80, request.length()))
                      + " clamd: "
                      + expected
                      + " ours: "
                      + actual));
        }
      }
      assertThat(differences).isEmpty();
    } finally {
      clamd.destroyForcibly().waitFor();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--no-summary",
        "--stream",
        "--fdpass",
        "--multiscan",
        "--multiscan --stream",
        "--multiscan --fdpass",
        "--allmatch"
      })
  void servesClamdscan(String mode) throws Exception {
    assertThat(clamdscan(mode + " " + tree))
        .contains(bad + FOUND)
        .doesNotContain("ERROR")
        .endsWith("exit 1");
    assertThat(clamdscan(mode + " " + good)).contains(good + ": OK").endsWith("exit 0");
  }

  @Test
  void tellsClamdscanItsVersionAndReloads() throws Exception {
    assertThat(clamdscan("--version")).isEqualTo("ClamAV 1.4.6\nexit 0");
    assertThat(clamdscan("--reload")).doesNotContain("ERROR").endsWith("exit 0");
  }

  @Test
  void servesPyclamd() throws Exception {
    Wire.require("/usr/lib/python3/dist-packages/pyclamd");
    String script =
        """
        import pyclamd, sys
        c = pyclamd.ClamdUnixSocket(sys.argv[1])
        bad, tree = sys.argv[2:]
        print(c.ping(), c.version(), c.reload(), c.stats().split()[0], c.scan_stream(b'a' * 4096))
        print(c.scan_stream(open(bad, 'rb').read())['stream'])
        for scan in c.scan_file, c.contscan_file, c.multiscan_file, c.allmatchscan:
            print(scan(tree)[bad])
        """;
    assertThat(Wire.python(script, socket.getPath(), bad, tree))
        .isEqualTo(
            "True ClamAV 1.4.6 RELOADING POOLS: None\n"
                + "('FOUND', 'Test.Marker.UNOFFICIAL')\n".repeat(4)
                + "[('FOUND', 'Test.Marker.UNOFFICIAL')]\nexit 0");
  }

  @Test
  void servesAJavaClientOnTcp() {
    ClamavClient client = new ClamavClient(tcp.getHostString(), tcp.getPort());
    assertThat(client.version()).isEqualTo("ClamAV 1.4.6");
    assertThat(client.scan(new ByteArrayInputStream(new byte[9000])))
        .isInstanceOf(ScanResult.OK.class);
    assertThat(client.scan(new ByteArrayInputStream(MARKER.getBytes(UTF_8))))
        .isInstanceOfSatisfying(
            ScanResult.VirusFound.class,
            found ->
                assertThat(found.getFoundViruses().get("stream"))
                    .containsExactly("Test.Marker.UNOFFICIAL"));
  }

  @Test
  void takesDescriptorsHoweverTheyArriveAndKeepsNone() throws Exception {
    String script =
        """
        import os, re, socket, sys, time
        address, bad, good = sys.argv[1:]
        def talk(*messages, pause=0):
            s = socket.socket(socket.AF_UNIX)
            s.connect(address)
            for data, *fds in messages:
                socket.send_fds(s, [data], fds) if fds else s.sendall(data)
                time.sleep(pause)
            s.shutdown(socket.SHUT_WR)
            return re.sub(r'fd.[0-9]+.', 'fd', s.makefile().read()).splitlines()
        b, g = os.open(bad, os.O_RDONLY), os.open(good, os.O_RDWR)
        os.lseek(b, 9, 0)
        command = b'nFILDES\\n'
        print(*talk((command + b'x', b)), *talk((command,), (b'x', b), pause=0.05), *talk((command,), (b'x', g)), sep='\\n')
        for fd in os.open(good, os.O_WRONLY), os.open(good, os.O_PATH), os.pipe()[0]:
            print(*talk((command + b'x', fd)))
        print(*talk((command + b'x', g, b, g)), *talk((b'nPING\\n', g)), len(talk((b'{"op":"ping"}\\n', g))))
        lines = talk((b'nIDSESSION\\n',), *[(command + b'x', b if i % 2 else g) for i in range(1, 101)])
        print(len(lines), all(l.endswith('FOUND' if int(l.split(':')[0]) % 2 else 'OK') for l in lines), os.lseek(b, 0, 1))
        """;
    assertThat(Wire.python(script, socket.getPath(), bad, good).lines())
        .containsExactly(
            "fd" + FOUND,
            "fd" + FOUND,
            "fd: OK",
            "fd: Access denied. ERROR",
            "fd: Access denied. ERROR",
            "fd: Not a regular file ERROR",
            "No file descriptor received. ERROR PONG 1",
            "100 True 9",
            "exit 0");
    TestDaemon.await(() -> Descriptors.below(tree) == 0);
  }

  @Test
  void answersWhereClamdIsSilent() throws IOException {
    Path empty = Files.createDirectories(home.resolve("empty"));
    assertThat(ask(socket, "nMULTISCAN " + empty + "\n")).isEqualTo(empty + ": OK\n");
    assertThat(ask(socket, "nIDSESSION\nPING\n")).startsWith("1: Only nCMDS").endsWith(" ERROR\n");
  }

  @Test
  void namesEachSignatureOnceWhereClamdRepeatsIt() throws IOException {
    assertThat(ask(socket, "nALLMATCHSCAN " + bad + "\n")).isEqualTo(bad + FOUND + "\n");
  }

  @Test
  void letsAClientThatSendsTooMuchReadTheError() throws IOException {
    assertThat(ask(socket, "nINSTREAM\n" + chunks("a".repeat(8 * LIMIT))))
        .isEqualTo("INSTREAM size limit exceeded. ERROR\n");
  }

  @Test
  void tcpTakesContentOnlyInEitherDialect() throws IOException {
    assertThat(ask(tcp, "nSCAN " + bad + "\n")).isEqualTo(bad + ": Access denied. ERROR\n");
    assertThat(ask(tcp, "nSHUTDOWN\n") + ask(tcp, "nRELOAD\n"))
        .isEqualTo("COMMAND UNAVAILABLE\n".repeat(2));
    try (SocketChannel json = SocketChannel.open(tcp)) {
      json.write(UTF_8.encode("{\"op\":\"ping\"}\n"));
      json.shutdownOutput();
      assertThat(Channels.newInputStream(json).readAllBytes()).asString(UTF_8).contains("\"done\"");
    }
  }

  @Test
  void passesOnAShutdownAndChecksItsFiles() throws Exception {
    CompletableFuture<Boolean> asked = new CompletableFuture<>();
    daemon.onShutdownRequest(() -> asked.complete(true));
    assertThat(ask(socket, "nSELFCHECK\n")).isEqualTo("DBUPTODATE\n");
    assertThat(asked).isNotDone();
    assertThat(ask(socket, "SHUTDOWN")).isEmpty();
    assertThat(asked).isDone();
  }

  @Test
  void aNameCannotForgeALineAndScanStopsAtTheFirstFind() throws IOException {
    Path folder = Files.createDirectories(home.resolve("names"));
    Files.writeString(folder.resolve("a: OK\nb"), MARKER);
    Files.writeString(folder.resolve("c"), MARKER);
    Files.writeString(Files.createDirectory(folder.resolve("skipped")).resolve("d"), MARKER);
    assertThat(ask(socket, "nCONTSCAN " + folder + "\n").lines())
        .containsExactlyInAnyOrder(folder + "/a: OK\\nb" + FOUND, folder + "/c" + FOUND);
    assertThat(ask(socket, "nSCAN " + folder + "\n")).hasLineCount(1);
  }

  @Test
  void aFolderWithAnUnreadPartDoesNotEndInOk() throws Exception {
    Path folder = Files.createDirectories(home.resolve("deep"));
    byte[] content = "some plain text".getBytes(UTF_8);
    Files.write(folder.resolve("plain"), content);
    for (int i = 0; i < 4; i++) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
        gzip.write(content);
      }
      content = packed.toByteArray();
    }
    Files.write(folder.resolve("x.gz"), content);
    assertThat(ask(socket, "nCONTSCAN " + folder + "\n"))
        .isEqualTo(folder + "/x.gz: Scan incomplete (depth-limit) ERROR\n");

    Report report =
        new dev.sigscan.Scanner(
                Database.load(List.of(home.resolve("signatures")), LoadOptions.defaults()),
                ScanOptions.defaults().withMaxDepth(1))
            .scan(content);
    assertThat(
            new ClamdVerdicts(
                    IncompletePolicy.DEFAULT.withAlert(IncompletePolicy.AlertOn.EXCEEDS_MAX),
                    ClamdSizeLimits.NONE,
                    name -> false)
                .of(report))
        .containsExactly("Heuristics.Limits.Exceeded.MaxRecursion FOUND");
    assertThat(
            new ClamdVerdicts(
                    IncompletePolicy.DEFAULT.withChoice(IncompletePolicy.Reply.OK),
                    ClamdSizeLimits.NONE,
                    name -> false)
                .of(report))
        .isEmpty();
  }

  private String clamdscan(String arguments) throws Exception {
    Path conf =
        Files.writeString(home.resolve("client.conf"), "LocalSocket " + socket.getPath() + "\n");
    List<String> command = new ArrayList<>(List.of("/usr/bin/clamdscan", "-c", conf.toString()));
    command.addAll(List.of(arguments.split(" ")));
    return Wire.run(command);
  }
}
