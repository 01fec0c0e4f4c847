package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.action.Actions;
import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.file.NotRegularFileException;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.log.VerdictLog;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.ScanService;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes the reports on watched files to the log, the configured actions and the subscribed
 * clients.
 */
final class WatchReports {
  private static final Logger LOG = LoggerFactory.getLogger(WatchReports.class);

  private final ScanService service;
  private final Actions actions;

  WatchReports(ScanService service, Actions actions) {
    this.service = service;
    this.actions = actions;
  }

  /** What has gone needs no report: if it was renamed, the new name is found in its own right. */
  static boolean isGone(IOException failure) {
    return failure instanceof NoSuchFileException || failure instanceof NotRegularFileException;
  }

  /** Reports a file or folder that could not be read, unless it is gone. */
  void failed(Path path, IOException failure) {
    if (!isGone(failure)) {
      failed(path, Problem.of(failure));
    }
  }

  /** Reports a file or folder that was not scanned. */
  void failed(Path path, Problem problem) {
    publish(path, null, Report.error(service.database().get().database().id(), problem));
  }

  void publish(Path path, @Nullable OpenFile file, Report report) {
    if (report.verdict() != Verdict.CLEAN) {
      LOG.warn("{}: {}", SafeText.of(path), VerdictLog.describe(report));
      actions.onReport(path, file, report);
    } else if (LOG.isDebugEnabled()) {
      LOG.debug("{}: clean", SafeText.of(path));
    }
    service.events().publish(new Event.Scanned(new FileReport(path, report)));
  }
}
