package dev.sigscan.daemon.internal.standin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.linux.ProcessCalls;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** Puts the daemon in the background. A JVM cannot fork, so a second one is started. */
final class Daemonizer {
  /** Marks the second JVM, and gives it the words in hex, since the locale could spoil them. */
  private static final String WORDS = "SIGSCAN_CLAMD_WORDS";

  /** No line of the log is like it. */
  private static final String READY = "\0";

  private Daemonizer() {}

  static boolean isThisProcess() {
    return System.getenv(WORDS) != null;
  }

  static List<byte[]> exactWords(List<byte[]> given) {
    String hex = System.getenv(WORDS);
    return hex == null
        ? given
        : Arrays.stream(hex.split(",", -1)).skip(1).map(HexFormat.of()::parseHex).toList();
  }

  /** Runs this command again, and returns 0 once that daemon is ready or 1 if it has failed. */
  static int start(List<byte[]> words, Console console) throws IOException, InterruptedException {
    String commandLine = new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), UTF_8);
    ProcessBuilder builder =
        new ProcessBuilder(commandLine.substring(0, commandLine.length() - 1).split("\0", -1))
            .redirectError(Redirect.INHERIT);
    builder
        .environment()
        .put(
            WORDS,
            words.stream()
                .map(word -> "," + HexFormat.of().formatHex(word))
                .collect(Collectors.joining()));
    Process daemon = builder.start();
    try (BufferedReader log =
        new BufferedReader(new InputStreamReader(daemon.getInputStream(), UTF_8))) {
      boolean ready = false;
      for (String line; (line = log.readLine()) != null; ) {
        ready |= line.equals(READY);
        if (line.contains("WARNING: ")) {
          console.note(line);
        }
      }
      if (ready) {
        return 0;
      }
    }
    daemon.waitFor();
    return 1;
  }

  /** Lets the first JVM exit. */
  static void announceReady(Console console) {
    try {
      console.print(READY);
      ProcessCalls.detach();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
