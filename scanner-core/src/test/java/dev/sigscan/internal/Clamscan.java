package dev.sigscan.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The oracle. Without it a test is skipped, except in CI. */
public final class Clamscan {
  private static final Path PROGRAM = Path.of("/usr/bin/clamscan");

  private Clamscan() {}

  /** The names of all the signatures that hit, each once. */
  public static List<String> names(Path database, Path file)
      throws IOException, InterruptedException {
    Peers.require(PROGRAM.toString());
    Process process =
        new ProcessBuilder(
                PROGRAM.toString(),
                "--allmatch",
                "--no-summary",
                "-d",
                database.toString(),
                file.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isBetween(0, 1);
    return output
        .lines()
        .filter(line -> line.endsWith(".UNOFFICIAL FOUND"))
        .map(line -> line.substring(line.lastIndexOf(": ") + 2, line.lastIndexOf(".UNOFFICIAL")))
        .distinct()
        .sorted()
        .toList();
  }
}
