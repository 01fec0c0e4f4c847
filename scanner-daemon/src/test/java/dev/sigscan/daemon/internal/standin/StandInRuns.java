package dev.sigscan.daemon.internal.standin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs the two scanning stand-ins in this process, with signatures and a daemon of their own. */
final class StandInRuns implements AutoCloseable {
  record Result(int status, List<String> out, List<String> err) {}

  /** Sees each line of output before the stand-in goes on. */
  interface Reader {
    void read(String line) throws IOException;
  }

  private final TestDaemon daemon;
  private final Path conf;

  StandInRuns(Path home) throws Exception {
    daemon = new TestDaemon(home);
    conf =
        Files.writeString(
            home.resolve("clamd.conf"),
            "LocalSocket " + daemon.socket + "\nFollowDirectorySymlinks yes\n");
  }

  Result run(StandIn program, Object... args) {
    return run(program, line -> {}, List.of(args));
  }

  Result run(StandIn program, Reader reader, List<Object> args) {
    List<String> out = new ArrayList<>();
    List<String> err = new ArrayList<>();
    Console console =
        new Console() {
          @Override
          public InputStream in() {
            return InputStream.nullInputStream();
          }

          @Override
          public void print(String line) throws IOException {
            reader.read(line);
            out.add(line);
          }

          @Override
          public void note(String line) {
            err.add(line);
          }

          @Override
          public void ring() {}
        };
    // The first -c counts, so that a test can bring its own.
    List<Object> own =
        program == StandIn.CLAMSCAN
            ? List.of("-r", "--follow-dir-symlinks=2", "-d", daemon.signatures)
            : List.of("--fdpass", "-c", conf);
    List<byte[]> words =
        Stream.concat(args.stream(), own.stream())
            .map(word -> word.toString().getBytes(UTF_8))
            .toList();
    return new Result(program.run(words, console), out, err);
  }

  @Override
  public void close() {
    daemon.close();
  }
}
