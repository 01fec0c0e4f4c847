package dev.sigscan.daemon.internal.standin;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.standin.StandInRuns.Result;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trees and peers that must bring neither a crash, a hang nor a wrong OK. */
@Timeout(120)
class HardCasesTest extends StandInFixture {
  private static final List<StandIn> PROGRAMS = List.of(StandIn.CLAMSCAN, StandIn.CLAMDSCAN);

  @Test
  void aTreeTooDeepForAPathIsAnError(@TempDir Path folder) throws Exception {
    String levels = "d/".repeat(800);
    shell(
        folder,
        "for part in 1 2 3; do mkdir -p $part/$1; done; echo $2 >3/$1/bad; mv 3 2/$1; mv 2 1/$1",
        levels,
        MARKER);
    try {
      for (StandIn program : PROGRAMS) {
        Result result = runs.run(program, folder);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).contains("Total errors: 1").noneMatch(line -> line.endsWith("OK"));
      }
    } finally {
      shell(folder, "rm -r 1");
    }
  }

  @Test
  void aLongChainOfLinksIsAnError(@TempDir Path folder) throws IOException {
    for (int level = 0; level < 2100; level++) {
      Files.createSymbolicLink(
          Files.createDirectory(folder.resolve("d" + level)).resolve("n"),
          Path.of("../d" + (level + 1)));
    }

    Result result = runs.run(StandIn.CLAMSCAN, folder.resolve("d0"));

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out()).contains("Scanned directories: 2048", "Total errors: 1");
  }

  @Test
  void aLoopOfLinksIsWalkedOnce(@TempDir Path folder) throws Exception {
    shell(
        folder,
        "mkdir sub; echo $1 >sub/bad; ln -s .. sub/up; ln -s . here; ln -s a b; ln -s b a",
        MARKER);

    for (StandIn program : PROGRAMS) {
      assertThat(runs.run(program, folder).out()).contains("Infected files: 1");
    }
  }

  @Test
  void aLargeFolderIsScannedWithFewFilesOpen(@TempDir Path folder) throws Exception {
    Path good = Files.writeString(folder.resolve("good"), "nothing to see here");
    for (int number = 2; number < 20_000; number++) {
      Files.createLink(folder.resolve("f" + number), good);
    }
    Files.writeString(folder.resolve("bad"), MARKER);
    List<Integer> open = new ArrayList<>();
    int before = openFiles();

    Result local =
        runs.run(
            StandIn.CLAMSCAN,
            line -> {
              if (line.contains("00: ")) {
                open.add(openFiles());
              }
            },
            List.of(folder));
    Result remote = runs.run(StandIn.CLAMDSCAN, "--fdpass=no", "-m", folder);

    assertThat(local.out()).contains("Scanned files: 20000", "Infected files: 1");
    assertThat(open).isNotEmpty().allMatch(count -> count < before + 512);
    assertThat(remote.out()).contains("Infected files: 1");
    assertThat(remote.err()).isEmpty();
  }

  @Test
  void aClosedOutputEndsTheRunWithAnError(@TempDir Path folder) throws IOException {
    Path good = Files.writeString(folder.resolve("good"), "nothing to see here");
    Path bad = Files.writeString(folder.resolve("bad"), MARKER);

    for (StandIn program : PROGRAMS) {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        Result result =
            runs.run(
                program, line -> sink.write(UTF_8.encode(line)), List.of("--remove", good, bad));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).singleElement().asString().startsWith("ERROR: ");
        assertThat(bad).exists();
      }
    }
  }

  @Test
  void namesThatAreNotUtf8AreScannedAndRemoved(@TempDir Path folder) throws Exception {
    for (StandIn program : PROGRAMS) {
      shell(folder, "n=$(printf '\\377\\n'x); mkdir -p \"$n\"; echo $1 >\"$n/$n\"", MARKER);

      assertThat(runs.run(program, "--remove", folder.toRealPath()).out())
          .contains(folder.toRealPath() + "/\\xff\\nx/\\xff\\nx: Removed.");
      shell(folder, "rmdir ./*");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "nonsense\0",
        "/f: Not read in full (encrypted) NOTE\0",
        "/f: Excluded: Access denied. ERROR\0"
      })
  void aDaemonThatGivesNoVerdictIsAnError(String reply, @TempDir Path folder) throws Exception {
    Path socket = folder.resolve("mock.sock");
    Path conf = Files.writeString(folder.resolve("mock.conf"), "LocalSocket " + socket + "\n");
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      server.bind(UnixDomainSocketAddress.of(socket));
      FutureTask<Void> mock =
          new FutureTask<>(
              () -> {
                for (String answer : List.of("PONG\0", reply)) {
                  try (SocketChannel client = server.accept()) {
                    InputStream request = Channels.newInputStream(client);
                    while (request.read() > 0) {
                      // The command ends with a NUL.
                    }
                    client.write(UTF_8.encode(answer));
                  }
                }
                return null;
              });
      new Thread(mock).start();

      Result result = runs.run(StandIn.CLAMDSCAN, "--fdpass=no", "-c", conf, conf);

      mock.get();
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.out()).noneMatch(line -> line.endsWith("OK"));
    }
  }

  @Test
  void withoutTheLocalSocketContentIsStreamedOverTcp(@TempDir Path folder) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 2, InetAddress.getLoopbackAddress())) {
      Path conf =
          Files.writeString(
              folder.resolve("mock.conf"),
              "LocalSocket %s\nTCPAddr 127.0.0.1\nTCPSocket %d\n"
                  .formatted(folder.resolve("absent.sock"), server.getLocalPort()));
      Path file = Files.writeString(folder.resolve("file"), "abc");
      FutureTask<String> mock =
          new FutureTask<>(
              () -> answer(server, 6, "PONG\0") + answer(server, 21, "stream: Test FOUND\0"));
      new Thread(mock).start();

      Result result = runs.run(StandIn.CLAMDSCAN, "-c", conf, file);

      assertThat(result.out()).contains(file.toRealPath() + ": Test FOUND");
      assertThat(mock.get()).isEqualTo("xPING\0xINSTREAM\0\0\0\0\3abc\0\0\0\0");
    }
  }

  /** Returns the request. */
  private static String answer(ServerSocket server, int requestBytes, String reply)
      throws IOException {
    try (Socket client = server.accept()) {
      byte[] request = client.getInputStream().readNBytes(requestBytes);
      client.getOutputStream().write(reply.getBytes(UTF_8));
      return new String(request, UTF_8);
    }
  }

  private static int openFiles() throws IOException {
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      return (int) descriptors.count();
    }
  }

  private static void shell(Path folder, String script, String... args) throws Exception {
    List<String> command =
        Stream.concat(Stream.of("sh", "-ec", script, "sh"), Stream.of(args)).toList();
    assertThat(new ProcessBuilder(command).directory(folder.toFile()).start().waitFor()).isZero();
  }
}
