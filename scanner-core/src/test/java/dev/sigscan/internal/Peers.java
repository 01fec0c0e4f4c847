package dev.sigscan.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Other people's programs. Without one a test is skipped, except in CI. */
public final class Peers {
  private Peers() {}

  public static void require(String program) {
    assumeTrue(
        Files.exists(Path.of(program)) || System.getenv("CI") != null,
        program + " is not installed");
  }

  /** Runs a program of /usr/bin in a folder, and returns what it printed. */
  public static String run(Path folder, String... command)
      throws IOException, InterruptedException {
    require("/usr/bin/" + command[0]);
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
