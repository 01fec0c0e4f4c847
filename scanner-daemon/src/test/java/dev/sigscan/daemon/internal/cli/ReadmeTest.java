package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Types the README's {@code sh} blocks into a shell, and expects its {@code text} blocks back. */
@Timeout(120)
class ReadmeTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");
  private static final String END = "the shell is done";

  /** The real launcher would start Maven inside Maven; {@link LauncherTest} covers it. */
  private static final String LAUNCHER =
      """
      #!/bin/sh
      exec "$JAVA_HOME/bin/java" -XX:TieredStopAtLevel=1 --add-opens=java.base/java.io=ALL-UNNAMED \\
        "-Dsigscan.home=$PWD" dev.sigscan.daemon.internal.cli.Main "$@"
      """;

  @TempDir Path home;

  @Test
  void theExamplesPrintWhatTheyShow() throws Exception {
    List<MatchResult> blocks =
        BLOCK
            .matcher(Files.readString(Path.of("../README.md")))
            .results()
            .filter(block -> !block.group(2).equals("mvn verify\n"))
            .toList();
    assertThat(blocks).extracting(block -> block.group(1)).containsOnly("sh", "text");
    Process shell = startShell();
    try {
      int start = 0;
      for (MatchResult block : blocks) {
        if (block.group(1).equals("sh")) {
          start = output().length();
          type(shell, block.group(2));
        } else {
          expect(block.group(2), start);
        }
      }
      // The last example stops the daemon, so this returns.
      type(shell, "wait; echo " + END + "\n");
      expect(END, start);
    } finally {
      shell.descendants().forEach(ProcessHandle::destroyForcibly);
      shell.destroyForcibly().waitFor();
      Files.delete(home.resolve("signatures"));
    }
  }

  private Process startShell() throws IOException {
    Files.createSymbolicLink(home.resolve("signatures"), Path.of("../signatures").toRealPath());
    Files.setPosixFilePermissions(
        Files.writeString(home.resolve("sigscan"), LAUNCHER),
        PosixFilePermissions.fromString("rwx------"));
    ProcessBuilder shell = new ProcessBuilder("sh").directory(home.toFile());
    shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
    shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return shell.redirectErrorStream(true).redirectOutput(home.resolve("output").toFile()).start();
  }

  private static void type(Process shell, String commands) throws IOException {
    shell.getOutputStream().write(commands.getBytes(UTF_8));
    shell.getOutputStream().flush();
  }

  /** Lines may come in any order, and an ellipsis stands for any text. */
  private void expect(String shown, int start) throws IOException {
    for (String line : shown.lines().toList()) {
      Pattern wanted =
          Pattern.compile("(?m)^" + Pattern.quote(line).replace("…", "\\E.*\\Q") + "$");
      try {
        while (!wanted.matcher(output().substring(start)).find()) {
          Thread.sleep(10);
        }
      } catch (InterruptedException timedOut) {
        throw new AssertionError("no line '" + line + "' in:\n" + output(), timedOut);
      }
    }
  }

  private String output() throws IOException {
    return new String(Files.readAllBytes(home.resolve("output")), UTF_8);
  }
}
