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

  private final WatchContext parts;

  WatchScanJob(WatchContext parts) {
    this.parts = parts;
  }

  @Override
  public boolean isReady() {
    return parts.pending().hasWaiting();
  }

  @Override
  public Task next() {
    PendingFiles.Pending next = parts.pending().take();
    return () -> {
      try {
        examine(next);
      } catch (RuntimeException | Error e) {
        // Left to the pool, one file's failure would end the job, and all watching with it.
        LOG.error("Cannot scan {}", SafeText.of(next.file()), e);
        parts
            .reports()
            .failed(next.file(), Problem.of(ProblemCode.INTERNAL, FailureText.unexpected(e)));
      } finally {
        parts.pending().finish(next);
      }
    };
  }

  @Override
  public void end(EndReason ending) {
    if (parts.pending().size() > 0) {
      LOG.info("Left for the next start: {}", Plural.of(parts.pending().size(), "watched file"));
    }
  }

  private void examine(PendingFiles.Pending pending) {
    Path path = pending.file();
    if (parts.actions().isInTransit(path)) {
      retryLater(path, pending.priority());
      return;
    }
    try (OpenFile file = OpenFile.openNoFollow(path)) {
      if (parts.linked().note(path, file.status())) {
        parts.linked().wantSearch();
      }
      parts.recent().note(path, file.status());
      if (pending.priority() != ScanPriority.CHECK) {
        parts.seen().forget(path);
      }
      long startedAt = System.nanoTime();
      ScanDecision advice = parts.seen().advise(path, file.status(), parts.database());
      if (!advice.skip()) {
        publishAndRecord(
            pending, file, advice.scan(file.channel(), parts.service()::supervise), startedAt);
      }
    } catch (IOException e) {
      parts.reports().failed(path, e);
    }
  }

  private void publishAndRecord(
      PendingFiles.Pending pending, OpenFile file, Report report, long startedAt) {
    if (Thread.currentThread().isInterrupted()) {
      return; // The daemon is stopping, and its next start finds the file.
    }
    Path path = pending.file();
    boolean unchanged = isUnchanged(path, file.status());
    if (unchanged || report.verdict() == Verdict.INFECTED) {
      parts.service().observer().watched(report, pending.queuedAt(), startedAt);
      parts.reports().publish(path, file, report);
    } else if (pending.priority() == ScanPriority.OVERDUE) {
      parts.reports().failed(path, Problem.of(ProblemCode.CHANGED, "the file keeps changing"));
    }
    if (unchanged) {
      parts.seen().record(path, file.status(), report);
    } else {
      // The file that is remembered may come back to this path, and is then owed the last report.
      parts.seen().forget(path);
      retryLater(path, ScanPriority.CHECK);
    }
  }

  private void retryLater(Path path, ScanPriority priority) {
    parts.debouncer().touch(path, priority, System.nanoTime());
  }

  private static boolean isUnchanged(Path path, FileStatus opened) {
    try {
      return FileStatus.of(path).isSameVersion(opened);
    } catch (IOException e) {
      return false;
    }
  }
}
