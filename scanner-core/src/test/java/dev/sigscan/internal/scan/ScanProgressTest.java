package dev.sigscan.internal.scan;

import static dev.sigscan.internal.Scans.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.LoadOptions;
import dev.sigscan.Mode;
import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Verdict;
import dev.sigscan.internal.Scans;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.load.Loader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScanProgressTest {
  private static final Duration LIMIT = Duration.ofMinutes(1);
  private static final ScanOptions OPTIONS = ScanOptions.defaults().withMaxTime(LIMIT);
  private static final Problem LATE = Problem.of(ProblemCode.TIME_LIMIT, "late");
  private static final int PAGE = 4096;

  private long now;
  private final ScanProgress progress = new ScanProgress(() -> now);
  private final Findings findings = new Findings(Mode.EACH_SIGNATURE);
  private final Content file = Content.of(new byte[1000 * PAGE]);
  private final UnpackBudget budget = new UnpackBudget(OPTIONS, file.size(), () -> now);

  @Test
  void aScanThatWaitsForItsStreamIsNotLate() {
    pass(Duration.ofDays(1));
    assertThat(progress.overdue()).isZero();
  }

  @Test
  void aScanThatGoesOnReadingIsNotLateButOneThatStopsIs() throws IOException {
    Content content = begin();
    for (int page = 0; page < 100; page++) {
      pass(LIMIT.minusSeconds(1));
      assertThat(progress.overdue()).isZero();
      content.bytes((long) page * PAGE, PAGE);
    }
    pass(LIMIT.multipliedBy(500));
    assertThat(progress.overdue()).as("time for the views").isZero();
    pass(LIMIT.multipliedBy(500));
    assertThat(progress.overdue()).isPositive();
  }

  @Test
  void anEndlessLoopOfReadsIsNoProgress() throws IOException {
    Content content = begin();
    for (int i = 0; i < 1_100_000; i++) {
      content.bytes(0, 1);
    }
    pass(LIMIT.plusSeconds(5));
    content.bytes(0, 1);
    assertThat(progress.overdue()).hasSeconds(5);
  }

  @Test
  void unpackingHasAFixedDeadlineWhichOnlyTheOwnBytesOutlast() throws IOException {
    Content content = begin();
    budget.startClock();
    pass(LIMIT.minusSeconds(1));
    budget.guard(content).bytes(0, PAGE);
    pass(Duration.ofSeconds(6));
    assertThat(progress.overdue()).hasSeconds(5);
    content.bytes(PAGE, PAGE);
    assertThat(progress.overdue()).isZero();
  }

  @Test
  void anAbandonedScanReadsNoMoreAndIsReportedWithoutTheProblemsOfItsEnd() {
    Content content = begin();
    Problem earlier = Problem.of(ProblemCode.ENCRYPTED, "locked");
    findings.add(earlier);
    progress.abandon();
    assertThatThrownBy(() -> content.bytes(0, 1)).isInstanceOf(InterruptedIOException.class);
    findings.fail(Problem.of(new InterruptedIOException()));

    assertThat(progress.late(LATE).verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(progress.late(LATE).problems()).containsExactly(earlier, LATE);
    assertThat(progress.cancelled().verdict()).isEqualTo(Verdict.ERROR);
  }

  @Test
  void theInterruptOfAnAbandonedScanLeavesItsFileOpen(@TempDir Path folder) throws IOException {
    Path signatures = Files.writeString(folder.resolve("a.ndb"), "M:0:*:" + Scans.hex("marker"));
    ScanEngine engine = new ScanEngine(Loader.load(List.of(signatures), LoadOptions.defaults()));
    try (FileChannel channel = FileChannel.open(Files.write(folder.resolve("a"), bytes("text")))) {
      Content content = Content.of(channel);
      progress.abandon();
      Thread.currentThread().interrupt();
      Report report = progress.follow(() -> engine.scan(content, ScanOptions.defaults()));
      assertThat(Thread.interrupted()).isTrue();
      assertThat(report.verdict()).isEqualTo(Verdict.ERROR);
      assertThat(channel.isOpen()).isTrue();
    }
  }

  private Content begin() {
    AtomicReference<Content> followed = new AtomicReference<>();
    progress.follow(
        () -> {
          followed.set(ScanProgress.announce(file, "id", OPTIONS, findings, budget));
          return findings.report(0, "id");
        });
    return Objects.requireNonNull(followed.get());
  }

  private void pass(Duration time) {
    now += time.toNanos();
  }
}
