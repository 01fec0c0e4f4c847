package dev.sigscan.daemon.internal.service.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.Database;
import dev.sigscan.Hit;
import dev.sigscan.LoadOptions;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ScanSupervisorTest {
  private static final Duration SHORT = Duration.ofMillis(1);

  private final LostWorkers lost = new LostWorkers(1);
  private final ScanSupervisor supervisor = new ScanSupervisor(lost, Duration.ofMillis(100));
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private Database database;

  @BeforeEach
  void load(@TempDir Path folder) throws Exception {
    Path rules = Files.writeString(folder.resolve("a.ndb"), TestDaemon.signature("M", "marker"));
    database = Database.load(List.of(rules), LoadOptions.defaults());
  }

  @AfterEach
  void release() {
    released.complete(null);
  }

  @Test
  void aStuckScanKeepsItsHitsAndIsNeverClean() throws Exception {
    Supplier<Report> infected = scanThen("a marker", SHORT, released::join);
    // Loads the classes, which could take longer than the grace.
    assertThat(scanThen("a marker", SHORT, () -> {}).get().problems()).isEmpty();
    Report report = new ScanSupervisor(lost, Duration.ofSeconds(1)).run(infected);
    assertThat(report.verdict()).isEqualTo(Verdict.INFECTED);
    assertThat(report.hits()).extracting(Hit::signature).containsExactly("M");
    assertThat(report.problems()).containsExactly(ScanRunner.STUCK);

    report = supervisor.run(scanThen("plain", SHORT, released::join));
    assertThat(report.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(report.size()).isEqualTo(5);
    assertThat(report.database()).isEqualTo(database.id());
    assertThat(lost.count()).isEqualTo(2);

    release();
    TestDaemon.await(() -> lost.count() == 0);
    assertThat(supervisor.run(scanThen("plain", Duration.ofHours(1), () -> {})).verdict())
        .isEqualTo(Verdict.CLEAN);
  }

  @Test
  void aLateScanThatHeedsItsInterruptLosesNoThread() throws Exception {
    Runnable untilInterrupted =
        () -> {
          while (!Thread.currentThread().isInterrupted()) {
            LockSupport.park();
          }
        };
    Report report = supervisor.run(scanThen("plain", SHORT, untilInterrupted));
    assertThat(report.problems()).extracting(Problem::code).containsExactly("time-limit");
    TestDaemon.await(() -> lost.count() == 0);
  }

  @Test
  void cancellingDoesNotWaitForTheDeadline() {
    Thread caller = Thread.currentThread();
    Runnable cancelAndStick =
        () -> {
          caller.interrupt();
          released.join();
        };
    Report report = supervisor.run(scanThen("plain", Duration.ofHours(1), cancelAndStick));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(report.problems()).extracting(Problem::code).containsExactly("cancelled");
    assertThat(lost.count()).isOne();
  }

  @Test
  void theCallerGetsWhatTheScanThrows() {
    Supplier<Report> failing =
        () -> {
          throw new StackOverflowError("thrown on purpose");
        };
    assertThatThrownBy(() -> supervisor.run(failing)).hasMessage("thrown on purpose");
  }

  @Test
  void scansAreRefusedOnlyFarBeyondTheLimit() {
    while (!lost.forbidScans()) {
      lost.lost("", new StackTraceElement[0]);
    }
    assertThat(lost.count()).isEqualTo(8 * lost.limit());
    lost.returned("");
    assertThat(lost.forbidScans()).isFalse();
  }

  /** A scan that does something more before it returns its report. */
  private Supplier<Report> scanThen(String text, Duration limit, Runnable more) {
    ScanOptions options = ScanOptions.defaults().withUnpack(false).withMaxTime(limit);
    return () -> {
      Report report = new Scanner(database, options).scan(text.getBytes(UTF_8));
      more.run();
      return report;
    };
  }
}
