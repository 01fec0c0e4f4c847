package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.files.FileScans;
import dev.sigscan.daemon.internal.files.FoundFile;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.service.Ending;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.Work;
import dev.sigscan.internal.report.ProblemCode;
import dev.sigscan.internal.report.ScanProblem;
import dev.sigscan.internal.report.ScanReport;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Scans what the watcher finds, as one endless job, and publishes the reports. */
final class WatchScans implements Work {
  private static final Logger LOG = LoggerFactory.getLogger(WatchScans.class);
  private static final int MAX_LOGGED_NAMES = 10;

  private final ScanService service;
  private final PendingFiles pending;

  WatchScans(ScanService service, PendingFiles pending) {
    this.service = service;
    this.pending = pending;
  }

  @Override
  public boolean isReady() {
    return pending.size() > 0;
  }

  @Override
  public Task next() {
    PendingFiles.Pending next = pending.remove();
    Path file = next.file();
    return () -> {
      try {
        scan(file, next.queuedAt());
      } catch (RuntimeException | Error e) {
        // Left to the pool, one file's failure would end the job, and all watching with it.
        LOG.error("Cannot scan {}", SafeText.of(file), e);
        publishFailure(file, ScanProblem.of(ProblemCode.INTERNAL, e.toString()));
      }
    };
  }

  @Override
  public void end(Ending ending) {
    if (pending.size() > 0) {
      LOG.warn("Stopping with {} watched files not scanned", pending.size());
    }
  }

  /** Reports a file or folder that was not scanned. */
  void publishFailure(Path path, Problem problem) {
    String database = service.database().get().database().id();
    publish(new FileReport(path, ScanReport.error(database, problem)));
  }

  private void scan(Path file, long queuedAt) {
    long startedAt = System.nanoTime();
    FileReport scanned =
        FileScans.scan(service.scanner(service.defaultOptions()), new FoundFile(file, false, null));
    if (!hadNoContent(scanned.report())) {
      service.observer().watched(scanned.report(), queuedAt, startedAt);
      publish(scanned);
    }
  }

  /** A link or a FIFO, or a temporary name; if that was renamed, the new name has its own event. */
  private static boolean hadNoContent(Report report) {
    return report.verdict() == Verdict.ERROR
        && report.problems().stream()
            .map(Problem::code)
            .allMatch(
                Set.of(ProblemCode.NOT_FOUND.text(), ProblemCode.NOT_A_FILE.text())::contains);
  }

  private void publish(FileReport file) {
    Report report = file.report();
    if (report.verdict() != Verdict.CLEAN) {
      LOG.warn(
          "{}: {}: {}",
          SafeText.of(file.path()),
          ReportJson.name(report.verdict()),
          reasons(report));
    } else if (LOG.isDebugEnabled()) {
      LOG.debug("{}: clean", SafeText.of(file.path()));
    }
    service.events().publish(new Event.Scanned(file));
  }

  private static String reasons(Report report) {
    return Stream.concat(
            report.hits().stream().map(Hit::signature),
            report.problems().stream().map(Problem::message))
        .limit(MAX_LOGGED_NAMES)
        .map(SafeText::of)
        .collect(Collectors.joining(", "));
  }
}
