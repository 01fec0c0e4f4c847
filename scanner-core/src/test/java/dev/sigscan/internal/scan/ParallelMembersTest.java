package dev.sigscan.internal.scan;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.scan.RandomContainers.gzip;
import static dev.sigscan.internal.scan.RandomContainers.tar;
import static dev.sigscan.internal.scan.RandomContainers.zip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Alert;
import dev.sigscan.Hit;
import dev.sigscan.LoadOptions;
import dev.sigscan.Mode;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Verdict;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.load.LoadedSignatures;
import dev.sigscan.internal.load.Loader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A scan whose members are shared between threads gives the report of one thread. */
@Timeout(300)
class ParallelMembersTest {
  private static final int SEEDS = Integer.getInteger("sigscan.seeds", 150);
  private static final long ANY = Integer.MAX_VALUE;

  /** Queues every member, and leaves it queued until a thread has nothing else to do. */
  private static final SharingLimits EAGER =
      new SharingLimits(1, ANY, 5000, ANY, ANY, Long.MAX_VALUE);

  private static final byte[] PLAIN = bytes("plain text");
  private static final byte[] MARKED = bytes("a first-marker");
  private static LoadedSignatures database;

  private final ExecutorService pool = Executors.newFixedThreadPool(3);

  @BeforeAll
  static void load(@TempDir Path folder) throws IOException {
    for (Map.Entry<String, String> file : RandomContainers.SIGNATURES.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    database = Loader.load(List.of(folder), LoadOptions.defaults());
  }

  @AfterEach
  void stop() {
    pool.shutdownNow();
  }

  @Test
  void randomContainersLimitsAndExecutors() throws Exception {
    List<String> seen = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed * 0x9e3779b97f4a7c15L);
      Content content = Content.of(new RandomContainers(random).container(3));
      ScanOptions options = randomOptions(random);
      Report expected = new ScanEngine(database).scan(content, options);
      expected.hits().forEach(hit -> seen.add(hit.signature()));
      expected.problems().forEach(problem -> seen.add(problem.code()));

      // The scans run on the pool that helps them, and may leave none of its threads idle.
      List<Future<Report>> reports = new ArrayList<>();
      for (int i = random.nextInt(3); i >= 0; i--) {
        ScanEngine engine = new ScanEngine(database, randomLimits(random));
        ScanOptions helped = options.withHelpers(randomExecutor(random));
        reports.add(pool.submit(() -> engine.scan(content, helped)));
      }
      for (Future<Report> report : reports) {
        assertThat(report.get()).as("seed %d", seed).isEqualTo(expected);
      }
      ScanEngine engine = new ScanEngine(database, randomLimits(random));
      assertThat(engine.scan(content, options.withHelpers(onlyTheFirstTask())))
          .as("seed %d", seed)
          .isEqualTo(expected);
      assertThat(outOfOrder(content, options)).as("seed %d", seed).isEqualTo(expected);
    }
    assertThat(seen)
        .contains("One", "InProgram", "InView", "InPdf", "AtEnd", "Named")
        .contains("damaged", "encrypted", "member-limit", "size-limit", "depth-limit");
  }

  @Test
  void everyMemberLimitFallsWhereItDoesOnOneThread() throws IOException {
    byte[] many = zip(Collections.nCopies(6, zip(Collections.nCopies(5, MARKED))));
    Content content = Content.of(tar(List.of(many, MARKED, MARKED, MARKED)));
    for (int limit = 1; limit <= 41; limit++) {
      ScanOptions options = ScanOptions.defaults().withTree(true).withMaxMembers(limit);
      assertThat(outOfOrder(content, options)).as("%d", limit).isEqualTo(alone(content, options));
    }
  }

  @Test
  void aLimitInAMemberThatWasReadAheadCutsItAtTheSameByte() throws IOException {
    byte[] cut = bytes("~".repeat(100_000) + "end");
    Content content = Content.of(zip(List.of(gzip(new byte[2_000_000]), cut)));
    ScanOptions options = ScanOptions.defaults().withMaxExpandedBytes(2_050_000);
    Report report = outOfOrder(content, options);
    assertThat(report.hits()).extracting(Hit::signature).containsExactly("AtEnd");
    assertThat(report).isEqualTo(alone(content, options));
  }

  @Test
  void theSameProblemsAreListedWhenThereAreTooMany() throws IOException {
    byte[] locked = zip(Collections.nCopies(400, bytes("Salted__" + "\1".repeat(40))));
    Content content = Content.of(tar(Collections.nCopies(3, locked)));
    Report expected = alone(content, ScanOptions.defaults());
    assertThat(expected.problems()).hasSize(1001);
    assertThat(outOfOrder(content, ScanOptions.defaults())).isEqualTo(expected);
  }

  @Test
  void helpersScanMembersAndReadNothingOfTheFile() throws IOException {
    Thread own = Thread.currentThread();
    Content bytes = Content.of(tar(List.of(MARKED, PLAIN, MARKED)));
    Content file = watched(bytes, () -> assertThat(Thread.currentThread()).isSameAs(own));
    List<Integer> hitsAfterTasks = new ArrayList<>();
    ScanProgress progress = new ScanProgress();
    Executor helpers =
        task -> {
          CompletableFuture.runAsync(task, pool).join();
          hitsAfterTasks.add(progress.cancelled().hits().size());
        };
    Report report = progress.follow(() -> scan(file, helpers));
    assertThat(report).isEqualTo(alone(bytes, ScanOptions.defaults()));
    // The first task finds no member yet, and the first hit is in the tar's own bytes.
    assertThat(hitsAfterTasks).containsExactly(1, 2, 2, 3);
  }

  @Test
  void aLargeContainerIsMatchedInPlaceAndItsSpoolStaysOpenForThat() throws IOException {
    Content bytes = Content.of(gzip(tar(List.of(new byte[Spool.USUAL_MEMORY], MARKED))));
    AtomicInteger reads = new AtomicInteger();
    Content file = watched(bytes, reads::incrementAndGet);
    Report expected = alone(file, ScanOptions.defaults());
    int readsAlone = reads.getAndSet(0);

    List<Runnable> tasks = new ArrayList<>();
    SharingLimits noCopies = new SharingLimits(ANY, 1 << 20, 1, 1, ANY, Long.MAX_VALUE);
    ScanOptions options = ScanOptions.defaults().withHelpers(tasks::add);
    assertThat(new ScanEngine(database, noCopies).scan(file, options)).isEqualTo(expected);
    assertThat(tasks).hasSize(1);
    assertThat(reads).as("the scan is not repeated").hasValue(readsAlone);
  }

  @Test
  void aBusyPoolIsAskedOnceAndTinyMembersAskNobody() throws IOException {
    Content content = Content.of(tar(Collections.nCopies(50, PLAIN)));
    List<Runnable> tasks = new ArrayList<>();
    new ScanEngine(database).scan(content, ScanOptions.defaults().withHelpers(tasks::add));
    assertThat(tasks).isEmpty();
    scan(content, tasks::add);
    assertThat(tasks).hasSize(1);
  }

  @Test
  void anInterruptEndsTheScanWhereverItComes() throws IOException {
    Content bytes = Content.of(tar(Collections.nCopies(4, tar(List.of(PLAIN, new byte[20_000])))));
    AtomicInteger reads = new AtomicInteger();
    outOfOrder(watched(bytes, reads::incrementAndGet), ScanOptions.defaults());
    for (int read = 1; read <= reads.get(); read++) {
      AtomicInteger left = new AtomicInteger(read);
      Runnable interrupt =
          () -> {
            if (left.decrementAndGet() == 0) {
              Thread.currentThread().interrupt();
            }
          };
      Report report = outOfOrder(watched(bytes, interrupt), ScanOptions.defaults());
      assertThat(Thread.interrupted()).isTrue();
      assertThat(report.verdict()).isEqualTo(Verdict.ERROR);
      assertThat(report.problems()).extracting(Problem::code).containsExactly("cancelled");
    }
  }

  @Test
  void aReaderThatRunsOutOfMemoryBesideHelpersTriesAgainAlone() throws IOException {
    byte[] filler = new byte[50_000];
    Content bytes = Content.of(tar(List.of(PLAIN, filler, gzip(MARKED))));
    AtomicInteger tasks = new AtomicInteger();
    AtomicBoolean failed = new AtomicBoolean();
    Content file =
        watched(
            bytes,
            () -> {
              if (tasks.get() == 3 && !failed.getAndSet(true)) {
                throw new OutOfMemoryError("thrown on purpose");
              }
            });
    Report report =
        scan(
            file,
            task -> {
              CompletableFuture.runAsync(task, pool).join();
              tasks.incrementAndGet();
            });
    assertThat(failed).isTrue();
    assertThat(report).isEqualTo(alone(bytes, ScanOptions.defaults()));
  }

  private static Report alone(Content content, ScanOptions options) {
    return new ScanEngine(database).scan(content, options);
  }

  private static Report scan(Content content, Executor helpers) {
    return new ScanEngine(database, EAGER)
        .scan(content, ScanOptions.defaults().withHelpers(helpers));
  }

  /** Scans as far ahead as it may before any member, whatever the threads' timing. */
  private static Report outOfOrder(Content content, ScanOptions options) {
    return new ScanEngine(database, EAGER).scan(content, options.withHelpers(onlyTheFirstTask()));
  }

  private static Executor onlyTheFirstTask() {
    AtomicBoolean started = new AtomicBoolean();
    return task -> {
      if (!started.getAndSet(true)) {
        CompletableFuture.runAsync(task, first -> new Thread(first).start()).join();
      }
    };
  }

  private static Content watched(Content content, Runnable beforeRead) {
    return new Content() {
      @Override
      public long size() {
        return content.size();
      }

      @Override
      public void read(long position, byte[] into, int offset, int length) throws IOException {
        beforeRead.run();
        content.read(position, into, offset, length);
      }
    };
  }

  private static ScanOptions randomOptions(Random random) {
    ScanOptions options =
        ScanOptions.defaults()
            .withMode(List.of(Mode.values()).get(random.nextInt(Mode.values().length)))
            .withTree(random.nextBoolean())
            .withAlerts(EnumSet.allOf(Alert.class));
    return switch (random.nextInt(7)) {
      case 0 -> options.withMaxMembers(1 + random.nextInt(40));
      case 1, 2 -> options.withMaxExpandedBytes(1 + random.nextInt(200_000));
      case 3 -> options.withMaxDepth(1 + random.nextInt(3));
      case 4 -> options.withMaxFileSize(1 + random.nextInt(60_000));
      default -> options;
    };
  }

  private static SharingLimits randomLimits(Random random) {
    return new SharingLimits(
        1L << random.nextInt(10),
        500L << random.nextInt(10),
        1 << random.nextInt(6),
        1000L << random.nextInt(10),
        1L << random.nextInt(10),
        random.nextBoolean() ? Long.MAX_VALUE : random.nextInt(200_000));
  }

  private Executor randomExecutor(Random random) {
    Random own = new Random(random.nextLong());
    int kinds = 1 + random.nextInt(12);
    // Pausing lets a task start before a small scan is over.
    Executor prompt =
        task -> {
          pool.execute(task);
          LockSupport.parkNanos(own.nextInt(100_000));
        };
    return task -> {
      switch (own.nextInt(kinds)) {
        case 7 -> prompt.execute(() -> runInterrupted(task));
        case 8 -> task.run();
        case 9 -> throw new RejectedExecutionException();
        case 10 -> throw new OutOfMemoryError("thrown on purpose");
        case 11 -> {}
        default -> prompt.execute(task);
      }
    };
  }

  private static void runInterrupted(Runnable task) {
    Thread.currentThread().interrupt();
    task.run();
  }
}
