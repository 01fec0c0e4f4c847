package dev.sigscan.daemon.internal.log;

import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.service.RequestedScan;
import dev.sigscan.daemon.internal.service.ScanObserver;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs every verdict but clean that a client gets, whichever way it asked. */
public final class VerdictLog implements ScanObserver {
  private static final Logger LOG = LoggerFactory.getLogger(VerdictLog.class);
  private static final int MAX_LOGGED_NAMES = 10;

  private static final String REMOTE_REMEDY =
      "; a client on the network may name only what the daemon can read below a --remote-folder"
          + " (in YAML, access: remote-folders)";

  @Override
  public void requested(RequestedScan scan, long startedAt) {
    Report report = scan.report();
    if (report.verdict() != Verdict.CLEAN) {
      LOG.warn(
          "{} from {}: {}{}",
          subject(scan),
          scan.caller().identity(),
          describe(report),
          isRemotePathRefused(scan) ? REMOTE_REMEDY : "");
    }
  }

  /** The verdict and its first reasons, escaped. */
  public static String describe(Report report) {
    return Stream.concat(
            report.hits().stream().map(Hit::signature),
            report.problems().stream().map(Problem::message))
        .limit(MAX_LOGGED_NAMES)
        .map(SafeText::of)
        .collect(Collectors.joining(", ", ReportJson.name(report.verdict()) + ": ", ""));
  }

  private static String subject(RequestedScan scan) {
    String name = SafeText.of(scan.name());
    return switch (scan.kind()) {
      case PATH -> name;
      case STREAM -> ("stream " + name).strip();
      case DESCRIPTOR -> ("descriptor " + name).strip();
    };
  }

  private static boolean isRemotePathRefused(RequestedScan scan) {
    return !scan.caller().isLocal()
        && scan.report().verdict() == Verdict.ERROR
        && scan.report().problems().get(0).is(ProblemCode.ACCESS_DENIED);
  }
}
