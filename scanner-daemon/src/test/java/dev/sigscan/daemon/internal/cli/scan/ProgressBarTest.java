package dev.sigscan.daemon.internal.cli.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgressBarTest {
  private static final ProgressBar.Amount TOTAL = new ProgressBar.Amount(40, 40L << 30);

  @ParameterizedTest
  @CsvSource({
    "10, 10, 25, ', about 1 min 15 s left'",
    "39, 1, 100, ', about 1 h 4 min left'",
    "0, 0, 25, ''",
    "10, 10, 1, ''",
    "41, 39, 25, ''",
    "39, 41, 25, ''"
  })
  void estimatesMainlyByBytes(long files, long gibibytes, long seconds, String expected) {
    ProgressBar.Amount done = new ProgressBar.Amount(files, gibibytes << 30);
    assertThat(ProgressBar.estimate(done, TOTAL, Duration.ofSeconds(seconds))).isEqualTo(expected);
  }
}
