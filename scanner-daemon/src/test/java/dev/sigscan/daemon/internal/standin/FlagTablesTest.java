package dev.sigscan.daemon.internal.standin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sigscan.daemon.internal.standin.FlagTable.Flag;
import dev.sigscan.daemon.internal.standin.FlagTable.Use;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlagTablesTest {
  private static final Pattern HELP_LINE =
      Pattern.compile("(?m)^ +--([\\w-]+)(\\S*)(?: +-(\\w) )?");

  @ParameterizedTest
  @CsvSource({
    "CLAMSCAN, /usr/bin/clamscan, -d",
    "CLAMDSCAN, /usr/bin/clamdscan, -c",
    "CLAMD, /usr/sbin/clamd, -c"
  })
  void hasEveryFlagInTheOriginalsHelp(
      StandIn standIn, String program, String ownFile, @TempDir Path folder) throws Exception {
    assumeTrue(
        Files.exists(Path.of(program)) || System.getenv("CI") != null,
        program + " is not installed");
    Path empty = Files.createFile(folder.resolve("empty"));
    Process process = new ProcessBuilder(program, "--help", ownFile, empty.toString()).start();
    String help = new String(process.getInputStream().readAllBytes(), UTF_8);
    List<MatchResult> lines = HELP_LINE.matcher(help).results().toList();

    assertThat(process.waitFor()).isZero();
    assertThat(lines).hasSizeGreaterThan(8);
    for (MatchResult line : lines) {
      boolean takesValue =
          line.group(1).equals("ping") || line.group(2).matches("(=|\\[=(?!yes)).*");

      assertThat(standIn.flags().byName(line.group(1)))
          .extracting(Flag::name, Flag::letter, Flag::takesValue)
          .containsExactly(
              tuple(line.group(1), Objects.requireNonNullElse(line.group(3), ""), takesValue));
    }
  }

  @Test
  void whatIsNotSupportedIsRefusedOrWarnedOfByName() throws UsageException {
    for (Flag flag : FlagTables.clamscan().all()) {
      String name = "--" + flag.name();
      if (flag.use() == Use.WARNED) {
        assertThat(parse(name + "=1").warnings()).singleElement().asString().endsWith(name);
      } else if (flag.use() == Use.ALWAYS_ON || flag.use() == Use.ALWAYS_OFF) {
        boolean on = flag.use() == Use.ALWAYS_ON;

        assertThat(parse(name + (on ? "=yes" : "=no")).warnings()).isEmpty();
        assertThatThrownBy(() -> parse(name + (on ? "=no" : "=yes")))
            .isInstanceOf(UsageException.class)
            .hasMessageContaining(name);
      }
    }
  }

  private static ParsedFlags parse(String word) throws UsageException {
    return ParsedFlags.parse("clamscan", FlagTables.clamscan(), List.of(word.getBytes(UTF_8)));
  }
}
