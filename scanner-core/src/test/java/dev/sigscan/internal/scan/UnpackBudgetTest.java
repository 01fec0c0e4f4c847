package dev.sigscan.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A reader that takes ten times the limit to get through a file. */
class UnpackBudgetTest {
  private static final int STEP = 1 << 16;
  private static final int STEPS = 100;
  private static final Duration STEP_TIME = Duration.ofMillis(10);

  private long now;
  private final Content file = Content.of(new byte[STEPS * STEP]);
  private final UnpackBudget budget =
      new UnpackBudget(
          ScanOptions.defaults().withMaxTime(STEP_TIME.multipliedBy(10)), file.size(), () -> now);

  @Test
  void searchingDoesNotUseUpTheTimeAndSavesNoneUp() throws IOException {
    Content searched = budget.guardSearch(file);
    read(searched, STEP);
    budget.startClock();
    assertThatCode(() -> read(searched, STEP)).doesNotThrowAnyException();
    now += STEP_TIME.multipliedBy(11).toNanos();
    assertThatThrownBy(budget::check).isInstanceOf(LimitException.class);
  }

  @Test
  void aSearchWithoutEndIsStopped() {
    assertThatThrownBy(
            () -> {
              for (int pass = 0; pass < 10; pass++) {
                read(budget.guardSearch(file), STEP);
              }
            })
        .isInstanceOf(LimitException.class);
  }

  @Test
  void aSearchThatCrawlsIsStopped() {
    assertThatThrownBy(() -> read(budget.guardSearch(file), 100))
        .isInstanceOf(LimitException.class);
  }

  @Test
  void timeBesideTheMatchingOfTheOwnBytesDoesNotCount() throws IOException {
    budget.pauseClock();
    read(budget.guard(file), STEP);
    assertThat(budget.startedAt()).isEmpty();
    budget.restartClock();
    budget.check();
    now += STEP_TIME.multipliedBy(11).toNanos();
    assertThatThrownBy(budget::check).isInstanceOf(LimitException.class);
  }

  @Test
  void unpackingCountsInFull() {
    assertThatThrownBy(() -> read(budget.guard(file), STEP)).isInstanceOf(LimitException.class);
  }

  private void read(Content guarded, int bytesPerStep) throws IOException {
    budget.startClock();
    for (int i = 0; i < STEPS; i++) {
      guarded.bytes((long) i * bytesPerStep, bytesPerStep);
      now += STEP_TIME.toNanos();
    }
  }
}
