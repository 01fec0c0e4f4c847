package dev.sigscan.daemon.internal.lifecycle;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.await;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sigscan.daemon.internal.linux.Accounts;
import dev.sigscan.daemon.internal.linux.LibC;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs daemons with a clamd.conf as processes of their own, for their user, logs and signals. */
@Timeout(120)
class ClamdProcessTest {
  private static final String CUT_GZIP = "\037\213\010\0\0\0\0\0\0\3\1\100\0\277\377short";

  @TempDir Path home;
  private final List<ProcessHandle> started = new ArrayList<>();
  private Path run;
  private SocketAddress socket;

  @BeforeEach
  void layOut() throws IOException {
    home = home.toRealPath();
    Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxr-xr-x"));
    run = Files.createDirectory(home.resolve("run"));
    Files.setPosixFilePermissions(run, PosixFilePermissions.fromString("rwxrwxrwx"));
    socket = UnixDomainSocketAddress.of(run.resolve("s"));
    Files.writeString(
        Files.createDirectory(home.resolve("db")).resolve("a.ndb"),
        TestDaemon.signature("Odd$(exit)'Name", MARKER));
  }

  @AfterEach
  void stop() throws Exception {
    if (Files.exists(run.resolve("pid"))) {
      ProcessHandle.of(Long.parseLong(read("pid").strip())).ifPresent(started::add);
    }
    for (ProcessHandle process : started) {
      process.destroyForcibly();
      await(() -> hasEnded(process.pid()));
    }
  }

  @Test
  void goesToTheBackgroundLogsAsClamdAndHeedsItsSignals() throws Exception {
    String event =
        "VirusEvent printf '%s|' \"$CLAM_VIRUSEVENT_FILENAME\" \"$CLAM_VIRUSEVENT_VIRUSNAME\" %v '%v' >> ";
    Process starter = start("clamd", "LogClean yes\n" + event + run + "/event", "-c");
    assertThat(starter.waitFor()).as(read("out")).isZero();
    long pid = Long.parseLong(read("pid").strip());
    assertThat(Files.getPosixFilePermissions(run.resolve("s"))).hasSize(6);

    Path marked = Files.writeString(home.resolve("a; exit\n"), MARKER);
    assertThat(ask(socket, "zSCAN " + marked + "\0")).endsWith("FOUND\0");
    assertThat(ask(socket, stream('z', CUT_GZIP))).isEqualTo("stream: OK\0");
    assertThat(ask(socket, stream('x', CUT_GZIP)))
        .isEqualTo("stream: Not read in full (damaged) NOTE\0stream: OK\0");
    assertThat(read("log"))
        .startsWith("+++ Started at ")
        .contains("/a; exit\\n: Odd$(exit)'Name.UNOFFICIAL FOUND\n", "instream(local): OK\n")
        .containsPattern(
            "WARNING: stream from uid \\d+, pid "
                + ProcessHandle.current().pid()
                + ": incomplete: ");
    await(() -> read("event").chars().filter(c -> c == '|').count() == 4);
    assertThat(read("event"))
        .isEqualTo(
            marked + "|Odd$(exit)'Name.UNOFFICIAL|" + "Odd__exit__Name.UNOFFICIAL|".repeat(2));

    Files.move(run.resolve("log"), run.resolve("log.1"));
    signal("HUP", pid);
    await(() -> Files.exists(run.resolve("log")));
    signal("USR2", pid);
    await(() -> (read("log.1") + read("log")).split("Loaded|Reloaded|unchanged", -1).length > 2);
    signal("TERM", pid);
    await(() -> hasEnded(pid));
    assertThat(read("log")).contains("--- Stopped at ");
    assertThat(run.resolve("pid")).doesNotExist();
  }

  @Test
  void aStartThatFailsInTheBackgroundIsReported() throws Exception {
    assertThat(start("clamd", "DatabaseDirectory missing", "-c").waitFor()).isOne();
    assertThat(read("out")).contains("ERROR: ", "missing");
    assertThat(run.resolve("pid")).doesNotExist();
  }

  @Test
  void rootIsLeftAndTheStateFollows() throws Exception {
    assumeTrue(LibC.geteuid() == 0 || System.getenv("CI") != null, "needs root");
    Path kept = Files.createDirectories(home.resolve("state/local")).resolve("b.ndb");
    Files.writeString(kept, TestDaemon.signature("Local", "only here"));
    Path outside = Files.writeString(home.resolve("outside"), "");
    Files.createSymbolicLink(home.resolve("state/bundle-link"), outside);
    Process daemon = awaitReady(start("daemon", "User nobody", "--config"));

    int nobody = Accounts.user("nobody").orElseThrow();
    try (Stream<Path> threads = Files.list(Path.of("/proc/" + daemon.pid() + "/task"))) {
      for (Path thread : threads.limit(5).toList()) {
        assertThat(Files.readString(thread.resolve("status")))
            .contains("Uid:" + ("\t" + nobody).repeat(4), "CapPrm:\t" + "0".repeat(16))
            .doesNotContainPattern("(Gid|Groups):.*\\b0\\b");
      }
    }
    assertThat(Files.getAttribute(kept, "unix:uid")).isEqualTo(nobody);
    assertThat(Files.getAttribute(run.resolve("log"), "unix:uid")).isEqualTo(nobody);
    assertThat(Files.getAttribute(outside, "unix:uid")).isEqualTo(0);
    assertThat(ask(socket, stream('z', "only here"))).isEqualTo("stream: Local.UNOFFICIAL FOUND\0");
  }

  @Test
  void theDaemonKeepsItsDefaultWarnsAndNamesTheRemedyForTcp() throws Exception {
    InetSocketAddress tcp;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      tcp = (InetSocketAddress) free.getLocalSocketAddress();
    }
    Path open = Files.createDirectory(home.resolve("open"));
    for (int i = 0; i < 40; i++) {
      Files.writeString(
          open.resolve("f" + i), i % 10 == 9 ? MARKER + " ".repeat(2000) : CUT_GZIP, ISO_8859_1);
    }
    String more =
        "MaxFileSize 1K\nTCPAddr "
            + tcp.getAddress().getHostAddress()
            + "\nTCPSocket "
            + tcp.getPort();
    awaitReady(start("daemon", more, "--remote-folder=" + open, "--config"));

    assertThat(ask(tcp, "nCONTSCAN " + open + "\n")).matches("(.* FOUND\n){4}(.* ERROR\n){36}");
    assertThat(ask(tcp, "nSCAN " + home + "/db\n")).endsWith("Access denied. ERROR\n");
    assertThat(read("out"))
        .contains("--incomplete clamd", "--remote-folder")
        .doesNotContain("FOUND");
    assertThat(read("log")).contains("/f9: Odd");
  }

  private Process start(String command, String options, String... flags) throws IOException {
    Path conf =
        Files.writeString(
            home.resolve("clamd.conf"),
            "DatabaseDirectory db\nLocalSocket run/s\nLogFile run/log\nPidFile run/pid\n"
                + options
                + "\n");
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/java.io=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                "dev.sigscan.daemon.internal.cli.Main",
                command,
                "--state=" + home.resolve("state")));
    words.addAll(List.of(flags));
    words.add(conf.toString());
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .redirectErrorStream(true)
            .redirectOutput(run.resolve("out").toFile());
    builder.environment().put("_JAVA_SR_SIGNUM", "50");
    Process process = builder.start();
    started.add(process.toHandle());
    return process;
  }

  private Process awaitReady(Process daemon) throws Exception {
    await(() -> read("out").contains("Ready") || !daemon.isAlive());
    assertThat(read("out")).contains("Ready");
    return daemon;
  }

  /** An orphan stays a zombie where nobody reaps it. */
  private static boolean hasEnded(long pid) {
    try {
      return Files.readString(Path.of("/proc/" + pid + "/status")).contains("State:\tZ");
    } catch (IOException gone) {
      return true;
    }
  }

  private static void signal(String name, long pid) throws Exception {
    assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid).start().waitFor())
        .isZero();
  }

  private String read(String name) throws IOException {
    return Files.exists(run.resolve(name)) ? Files.readString(run.resolve(name)) : "";
  }

  private static String stream(char prefix, String content) {
    return prefix + "INSTREAM\0\0\0\0" + (char) content.length() + content + "\0\0\0\0";
  }

  private static String ask(SocketAddress address, String request) throws IOException {
    try (SocketChannel channel = SocketChannel.open(address)) {
      channel.write(ISO_8859_1.encode(request));
      return new String(Channels.newInputStream(channel).readAllBytes(), UTF_8);
    }
  }
}
