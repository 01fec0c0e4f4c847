package dev.sigscan.daemon.internal.seen;

import dev.sigscan.Database;
import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Remembers which watched files have been scanned, so that unchanged ones are skipped. Thread-safe.
 *
 * <p>Only a clean verdict outlasts the process. Any other is given again after a restart, so that a
 * crash between a scan and its consequences loses no hit.
 *
 * <p>A file whose scan stuck is remembered too, and from then on only its own bytes are scanned.
 * Otherwise each new database would lose another worker, and so would the restart that follows.
 */
public final class SeenFiles implements AutoCloseable {
  static final String FILE_NAME = "seen.mv";
  static final Duration RETRY = Duration.ofMinutes(5);

  /** The problems that the same content gives again. */
  private static final Set<String> REPEATABLE =
      Stream.of(
              ProblemCode.HIT_LIMIT,
              ProblemCode.DEPTH_LIMIT,
              ProblemCode.MEMBER_LIMIT,
              ProblemCode.SIZE_LIMIT,
              ProblemCode.ENCRYPTED,
              ProblemCode.DAMAGED,
              ProblemCode.UNSUPPORTED)
          .map(ProblemCode::text)
          .collect(Collectors.toUnmodifiableSet());

  /** The problems of a scan that says nothing of the file. */
  private static final Set<String> INCONCLUSIVE =
      Set.of(ProblemCode.CHANGED.text(), ProblemCode.CANCELLED.text());

  static final Problem NOT_UNPACKED =
      Problem.of(
          ProblemCode.TIME_LIMIT,
          "not unpacked, because an earlier scan could not be stopped; touch the file to try again");

  private final SeenStore store;
  private final ScanFingerprints fingerprints;
  private final ScanOptions options;
  private final boolean cache;
  private final InstantSource clock;
  private final long run = new SecureRandom().nextLong() | 1;

  /** Marks a stuck file in place of a run. Another version or time limit may get through it. */
  private final long stuckMark;

  SeenFiles(Config config, ScanOptions options, InstantSource clock) {
    this.clock = clock;
    cache = config.get(ConfigKeys.CACHE);
    this.options = options;
    fingerprints = new ScanFingerprints(config.loadOptions(), options);
    stuckMark = (fingerprints.ofSettings() << 2) | 2;
    store = new SeenStore(new SeenStoreFile(config.state().resolve(FILE_NAME)), cache);
  }

  /**
   * Opens the store in the state folder, which must exist. With the cache off, nothing is kept for
   * the next start and every rescan uses all signatures.
   */
  public static SeenFiles open(Config config, ScanOptions options) {
    return new SeenFiles(config, options, InstantSource.system());
  }

  /**
   * Says what a file needs.
   *
   * @param status taken before the scan
   * @param current the database in service
   */
  public ScanDecision decide(Path path, FileStatus status, Database current) {
    FileStamp stamp = FileStamp.of(status);
    long fingerprint = fingerprints.of(current);
    SeenRecord known = valid(path, stamp).orElse(null);
    ScanOptions named = options.withPath(RawPaths.text(path));
    if (known != null && known.run() == stuckMark) {
      Scanner ownBytes = new Scanner(current, named.withUnpack(false));
      return new ScanDecision(
          known.fingerprint() == inThisRun(fingerprint),
          stamp,
          fingerprint,
          (file, runner) -> notUnpacked(runner.run(() -> ownBytes.scan(file))));
    }
    boolean skip = known != null && known.fingerprint() == fingerprint;
    Scanner scanner = new Scanner(current, named);
    if (!skip && cache && known != null && known.isClean()) {
      return new ScanDecision(
          false,
          stamp,
          fingerprint,
          (file, runner) -> rescan(file, runner, known.fingerprint(), scanner, named));
    }
    return new ScanDecision(
        skip, stamp, fingerprint, (file, runner) -> runner.run(() -> scanner.scan(file)));
  }

  /** Remembers a scan. One that says nothing of the file makes it forget the file. */
  public void record(Path path, FileStatus status, ScanDecision.FingerprintedReport scanned) {
    Report report = scanned.report();
    if (!scanned.settled() || codes(report).anyMatch(INCONCLUSIVE::contains)) {
      forget(path);
      return;
    }
    FileStamp stamp = FileStamp.of(status);
    boolean stuck = isStuck(report) || report.problems().contains(NOT_UNPACKED);
    if (stuck && report.verdict() != Verdict.ERROR && hasOnlyOwnHits(report)) {
      store.put(
          path,
          new SeenRecord(stamp, inThisRun(scanned.fingerprint()), stuckMark, SeenRecord.NEVER));
      return;
    }
    boolean repeatable =
        report.verdict() != Verdict.ERROR
            && (stuck
                || codes(report).allMatch(REPEATABLE::contains)
                || (codes(report).anyMatch(ProblemCode.TIME_LIMIT.text()::equals)
                    && isRetry(path, stamp)));
    store.put(
        path,
        new SeenRecord(
            stamp,
            scanned.fingerprint(),
            report.verdict() == Verdict.CLEAN ? SeenRecord.CLEAN : run,
            repeatable ? SeenRecord.NEVER : clock.instant().plus(RETRY).getEpochSecond()));
  }

  /** Forgets a file, or a folder with all below it. */
  public void forget(Path path) {
    store.removeIf(path, each -> true);
  }

  /** Forgets the files below a folder that no longer exist. It looks up each that is known. */
  public void forgetMissing(Path root) {
    store.removeIf(root, path -> !Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS));
  }

  @Override
  public void close() {
    store.close();
  }

  private Optional<SeenRecord> valid(Path path, FileStamp stamp) {
    return store
        .get(path)
        .filter(entry -> entry.stamp().equals(stamp))
        .filter(entry -> entry.isClean() || entry.run() == run || entry.run() == stuckMark)
        .filter(entry -> clock.instant().getEpochSecond() < entry.expires());
  }

  /** Load may have caused one overrun of the time limit, but each retry holds a worker as long. */
  private boolean isRetry(Path path, FileStamp stamp) {
    return store
        .get(path)
        .filter(entry -> entry.stamp().equals(stamp) && entry.run() == run)
        .isPresent();
  }

  /**
   * A fingerprint that no later run recognises, so that a stuck file is reported after each start.
   */
  private long inThisRun(long fingerprint) {
    return fingerprint ^ run;
  }

  private static boolean isStuck(Report report) {
    return report.problems().contains(ScanRunner.STUCK);
  }

  /** Whether a scan without unpacking would find every hit again. */
  private static boolean hasOnlyOwnHits(Report report) {
    return report.hits().stream().allMatch(hit -> hit.member().isEmpty() && hit.view().isEmpty());
  }

  private static Report notUnpacked(Report ownBytes) {
    return Report.of(
        ownBytes.verdict() == Verdict.CLEAN ? Verdict.INCOMPLETE : ownBytes.verdict(),
        ownBytes.size(),
        ownBytes.database(),
        ownBytes.hits(),
        Stream.concat(ownBytes.problems().stream(), Stream.of(NOT_UNPACKED)).toList());
  }

  /**
   * The additions can only confirm that a file is clean; any other report is from a full scan,
   * unless that would lose a second worker.
   */
  private Report rescan(
      FileChannel file, ScanRunner runner, long earlier, Scanner scanner, ScanOptions named) {
    return fingerprints
        .additionsSince(earlier, scanner.database())
        .map(additions -> runner.run(() -> new Scanner(additions, named).scan(file)))
        .filter(report -> report.verdict() == Verdict.CLEAN || isStuck(report))
        .orElseGet(() -> runner.run(() -> scanner.scan(file)));
  }

  private static Stream<String> codes(Report report) {
    return report.problems().stream().map(Problem::code);
  }
}
