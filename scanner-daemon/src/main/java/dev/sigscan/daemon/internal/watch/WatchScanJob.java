package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.FailureText;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.seen.ScanDecision;
import dev.sigscan.daemon.internal.seen.ScanDecision.FingerprintedReport;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import dev.sigscan.daemon.internal.service.worker.TaskSource;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The endless job by which the daemon's workers scan the queued files of watched folders, and
 * report and record each verdict.
 */
final class WatchScanJob implements TaskSource {
  private static final Logger LOG = LoggerFactory.getLogger(WatchScanJob.class);

  private final WatchContext context;

  WatchScanJob(WatchContext context) {
    this.context = context;
  }

  @Override
  public boolean isReady() {
    return context.pending().hasWaiting();
  }

  @Override
  public Task next() {
    PendingFiles.Pending next = context.pending().take();
    return () -> {
      try {
        examine(next);
      } catch (RuntimeException | Error e) {
        // Left to the pool, one file's failure would end the job, and all watching with it.
        LOG.error("Cannot scan {}", SafeText.of(next.file()), e);
        context
            .reports()
            .failed(next.file(), Problem.of(ProblemCode.INTERNAL, FailureText.unexpected(e)));
      } finally {
        context.pending().finish(next);
      }
    };
  }

  @Override
  public void end(EndReason ending) {
    if (context.pending().size() > 0) {
      LOG.info("Left for the next start: {}", Plural.of(context.pending().size(), "watched file"));
    }
  }

  private void examine(PendingFiles.Pending pending) {
    Path path = pending.file();
    if (context.actions().isInTransit(path)) {
      retryLater(path, pending.priority());
      return;
    }
    try (OpenFile file = OpenFile.openNoFollow(path)) {
      if (context.linked().note(path, file.status())) {
        context.linked().wantSearch();
      }
      context.recent().note(path, file.status());
      if (pending.priority() != ScanPriority.CHECK) {
        context.seen().forget(path);
      }
      long startedAt = System.nanoTime();
      ScanDecision decision = context.seen().decide(path, file.status(), context.database());
      if (!decision.skip()) {
        publishAndRecord(
            pending, file, decision.scan(file.channel(), context.service()::supervise), startedAt);
      }
    } catch (IOException e) {
      context.reports().failed(path, e);
    }
  }

  private void publishAndRecord(
      PendingFiles.Pending pending, OpenFile file, FingerprintedReport scanned, long startedAt) {
    if (Thread.currentThread().isInterrupted()) {
      return; // The daemon is stopping, and its next start finds the file.
    }
    Path path = pending.file();
    Report report = scanned.report();
    boolean unchanged = isUnchanged(path, file.status());
    if (unchanged || report.verdict() == Verdict.INFECTED) {
      context.service().observer().watched(report, pending.queuedAt(), startedAt);
      context.reports().publish(path, file, report);
    } else if (pending.priority() == ScanPriority.OVERDUE) {
      context.reports().failed(path, Problem.of(ProblemCode.CHANGED, "the file keeps changing"));
    }
    if (unchanged) {
      context.seen().record(path, file.status(), scanned);
    } else {
      // The file that is remembered may come back to this path, and is then owed the last report.
      context.seen().forget(path);
      retryLater(path, ScanPriority.CHECK);
    }
  }

  private void retryLater(Path path, ScanPriority priority) {
    context.debouncer().touch(path, priority, System.nanoTime());
  }

  private static boolean isUnchanged(Path path, FileStatus opened) {
    try {
      return FileStatus.of(path).isSameVersion(opened);
    } catch (IOException e) {
      return false;
    }
  }
}
