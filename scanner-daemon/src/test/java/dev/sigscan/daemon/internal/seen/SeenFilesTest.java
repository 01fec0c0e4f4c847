package dev.sigscan.daemon.internal.seen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.daemon.internal.linux.CoarseClock;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeenFilesTest {
  @TempDir Path folder;
  private Path signatures;
  private Instant now = Instant.now();

  @BeforeEach
  void writeSignatures() throws IOException {
    signatures = Files.createDirectory(folder.resolve("db"));
    append("a.ndb", body("Base", "base-marker"));
  }

  @Test
  void onlyCleanVerdictsOutlastARestart() throws Exception {
    Path clean = write("clean", "harmless");
    Path infected = write("infected", "a base-marker");
    try (SeenFiles seen = open(config())) {
      for (Path file : List.of(clean, infected)) {
        assertThat(skips(seen, file)).isFalse();
        scan(seen, file, scanner());
        assertThat(skips(seen, file)).isTrue();
      }
    }
    try (SeenFiles seen = open(config())) {
      assertThat(skips(seen, clean)).isTrue();
      assertThat(skips(seen, infected)).isFalse();
    }
    for (Config.Builder other :
        List.of(
            config().set(ConfigKeys.CACHE, false),
            config().potentiallyUnwanted(true),
            config().loadOptions(options -> options.withVariable("site", "a")),
            config().scanOptions(options -> options.withMaxDepth(3)))) {
      try (SeenFiles seen = open(other)) {
        assertThat(skips(seen, clean)).isFalse();
      }
    }
  }

  @Test
  void seesARewriteThatKeepsTheSizeAndTheTime() throws Exception {
    try (SeenFiles seen = open(config())) {
      Scanner scanner = scanner();
      for (int i = 0; i < 50; i++) {
        Path file = Files.setLastModifiedTime(write("file", "aaaa"), FileTime.fromMillis(0));
        scan(seen, file, scanner);
        Files.setLastModifiedTime(write("file", "bbbb"), FileTime.fromMillis(0));
        assertThat(skips(seen, file)).isFalse();
      }
    }
  }

  @Test
  void distrustsRecentRoundTimesAndFutureOnes() {
    long second = CoarseClock.now() / 1_000_000_000 * 1_000_000_000;
    assertThat(new FileStamp(1, 1, 1, 1, second).awaitNextTick()).isFalse();
    assertThat(new FileStamp(1, 1, 1, 1, second + 60_000_000_001L).awaitNextTick()).isFalse();
    assertThat(new FileStamp(1, 1, 1, 1, second - 3_000_000_000L).awaitNextTick()).isTrue();
  }

  @Test
  void retriesAnErrorLater() throws Exception {
    Path file = write("file", "harmless");
    Report error = Report.error("id", Problem.of(ProblemCode.READ_FAILED, "no"));
    try (SeenFiles seen = open(config())) {
      scan(seen, file, scanner(), scan -> error);
      assertThat(skips(seen, file)).isTrue();
      now = now.plus(SeenFiles.RETRY);
      assertThat(skips(seen, file)).isFalse();
    }
  }

  @Test
  void aFileThatCostAWorkerIsNotUnpackedAgainUntilItOrTheSettingsChange() throws Exception {
    Path file = write("file", "a new-marker");
    try (SeenFiles seen = open(config())) {
      scan(seen, file, scanner(), scan -> incomplete(ScanRunner.STUCK));
      now = now.plus(SeenFiles.RETRY);
      assertThat(skips(seen, file)).isTrue();
    }
    try (SeenFiles seen = open(config())) {
      assertThat(skips(seen, file)).isFalse();
      Report report = scan(seen, file, scanner());
      assertThat(report.verdict()).isEqualTo(Verdict.INCOMPLETE);
      assertThat(report.problems()).containsExactly(SeenFiles.NOT_UNPACKED);
      assertThat(skips(seen, file)).isTrue();

      append("a.ndb", body("New", "new-marker"));
      assertThat(skips(seen, file)).isFalse();
      report = scan(seen, file, scanner());
      assertThat(report.verdict()).isEqualTo(Verdict.INFECTED);
      assertThat(report.problems()).containsExactly(SeenFiles.NOT_UNPACKED);

      assertThat(scan(seen, write("file", "harmless"), scanner()).problems()).isEmpty();
      scan(seen, file, scanner(), scan -> incomplete(ScanRunner.STUCK));
    }
    try (SeenFiles seen = open(config().scanOptions(all -> all.withMaxTime(Duration.ofHours(1))))) {
      assertThat(scan(seen, file, scanner()).verdict()).isEqualTo(Verdict.CLEAN);
    }
  }

  @Test
  void aHitInAMemberOfAStuckFileIsLookedForAgainAfterARestart() throws Exception {
    Path file = write("file", "harmless");
    Hit hit = Hit.of("Base", 0, 1, OptionalLong.empty(), List.of("member"), Optional.empty());
    Report stuck = Report.of(Verdict.INFECTED, 8, "id", List.of(hit), List.of(ScanRunner.STUCK));
    try (SeenFiles seen = open(config())) {
      scan(seen, file, scanner(), scan -> stuck);
      now = now.plus(SeenFiles.RETRY);
      assertThat(skips(seen, file)).isTrue();
    }
    try (SeenFiles seen = open(config())) {
      assertThat(scan(seen, file, scanner()).problems()).isEmpty();
    }
  }

  @Test
  void retriesALateFileOnce() throws Exception {
    Path file = write("file", "harmless");
    ScanRunner late = scan -> incomplete(Problem.of(ProblemCode.TIME_LIMIT, "late"));
    try (SeenFiles seen = open(config())) {
      for (boolean retried : List.of(false, true)) {
        scan(seen, file, scanner(), late);
        now = now.plus(SeenFiles.RETRY);
        assertThat(skips(seen, file)).isEqualTo(retried);
      }
    }
  }

  @Test
  void scansWithOnlyTheAddedSignatures() throws Exception {
    Config config = config().build();
    ScanFingerprints fingerprints =
        new ScanFingerprints(config.loadOptions(), config.scanOptions());
    long before = fingerprints.of(scanner().database());
    append("a.ndb", body("Appended", "appended-marker"));
    append("b.ndb", body("New", "new-marker"));
    Database additions = fingerprints.additionsSince(before, scanner().database()).orElseThrow();
    byte[] content = "base-marker appended-marker new-marker".getBytes(UTF_8);
    assertThat(new Scanner(additions, config.scanOptions()).scan(content).hits())
        .extracting(Hit::signature)
        .containsExactly("Appended", "New");
  }

  @Test
  void rescansGiveTheReportsOfFullScans() throws Exception {
    Random random = new Random(6);
    List<Path> files = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      files.add(write("file" + i, marker(i)));
    }
    Set<Verdict> verdicts = new HashSet<>();
    try (SeenFiles seen = open(config())) {
      for (int step = 0; step < 150; step++) {
        changeSignatures(random);
        Scanner scanner = scanner();
        for (Path file : files) {
          if (random.nextInt(3) > 0) {
            Report report = scan(seen, file, scanner);
            assertThat(report).as("step %d", step).isEqualTo(scanner.scan(file));
            verdicts.add(report.verdict());
          }
        }
      }
    }
    assertThat(verdicts).contains(Verdict.CLEAN, Verdict.INFECTED);
  }

  private void changeSignatures(Random random) throws Exception {
    int n = random.nextInt(12);
    String hash =
        hex(MessageDigest.getInstance("MD5").digest(marker(n).getBytes(UTF_8)))
            + ":"
            + marker(n).length()
            + ":S"
            + n
            + "\n";
    List<String> names = List.of("b.ndb", "c.hdb", "d.ign2", "e.fp", "f.ldb", "g.ndb");
    switch (random.nextInt(10)) {
      case 0 -> append("b.ndb", body("S" + n, marker(n)));
      case 1 -> append("c.hdb", hash);
      case 2 -> append("d.ign2", "S" + n + "\n");
      case 3 -> append("e.fp", hash);
      case 4 ->
          append(
              "f.ldb",
              "M;Engine:51-255,Target:0;0&1;" + hex("content".getBytes(UTF_8)) + ";${0-20}3$\n");
      case 5 -> append("g.ndb", "Member:0:$3:" + hex(("marker-" + n + ".").getBytes(UTF_8)) + "\n");
      case 6, 7 -> Files.writeString(signatures.resolve(names.get(n % names.size())), "");
      default -> Files.deleteIfExists(signatures.resolve(names.get(n % names.size())));
    }
  }

  private static String marker(int number) {
    return "content of marker-" + number + ".";
  }

  private static Report incomplete(Problem problem) {
    return Report.of(Verdict.INCOMPLETE, 8, "id", List.of(), List.of(problem));
  }

  private Report scan(SeenFiles seen, Path file, Scanner scanner) throws IOException {
    return scan(seen, file, scanner, Supplier::get);
  }

  private Report scan(SeenFiles seen, Path file, Scanner scanner, ScanRunner runner)
      throws IOException {
    try (OpenFile open = OpenFile.open(file)) {
      ScanDecision.FingerprintedReport scanned =
          seen.decide(file, open.status(), scanner.database()).scan(open.channel(), runner);
      seen.record(file, open.status(), scanned);
      return scanned.report();
    }
  }

  private boolean skips(SeenFiles seen, Path file) throws Exception {
    return seen.decide(file, FileStatus.of(file), scanner().database()).skip();
  }

  private Scanner scanner() throws DatabaseException {
    return new Scanner(Database.load(List.of(signatures)));
  }

  private Config.Builder config() {
    return Config.builder().state(folder).socket(folder.resolve("socket"));
  }

  private SeenFiles open(Config.Builder config) throws IOException {
    Config built = config.build();
    return new SeenFiles(built, built.scanOptions(), () -> now);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private void append(String name, String line) throws IOException {
    Files.writeString(signatures.resolve(name), line, CREATE, APPEND);
  }

  private static String body(String name, String text) {
    return name + ":0:*:" + hex(text.getBytes(UTF_8)) + "\n";
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
