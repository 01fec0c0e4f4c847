package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuggestionsTest {
  @ParameterizedTest
  @CsvSource({
    "scan --jsno x, --json",
    "scan --thread=2 x, --threads",
    "scan --occ x, --occurrences",
    "scan -db x, --db",
    "stauts, status"
  })
  void mendsASlip(String words, String meant) {
    assertThat(errors(words)).contains("Did you mean " + meant);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--no-color",
        "--unpack",
        "--no-unpak",
        "--frist",
        "--fi",
        "--excludes=a",
        "--includ=a",
        "--one-filesystem",
        "--max-dept=1",
        "--max-size=1",
        "-x"
      })
  void neverSuggestsWhatWeakensAScan(String flag) {
    assertThat(errors("scan " + flag + " x")).contains("Unknown").doesNotContain("Did you mean");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scan -r x",
        "scan -ri x",
        "scan x -i",
        "scan -d db x",
        "scan --recursive --infected x",
        "scan --move=/q x",
        "scan --remove x",
        "scan --no-summary x",
        "scan --exclude-dir=^/sys x",
        "scan --max-filesize=1M x",
        "scan --scan-archive=no x",
        "-r x"
      })
  void pointsClamscanFlagsToTheStandIn(String words) {
    assertThat(errors(words)).contains("'sigscan clamscan'").doesNotContain("Did you mean");
  }

  private static String errors(String words) {
    Run run = Run.of((Object[]) words.split(" ", -1));
    assertThat(run.status()).isEqualTo(2);
    return run.err();
  }
}
