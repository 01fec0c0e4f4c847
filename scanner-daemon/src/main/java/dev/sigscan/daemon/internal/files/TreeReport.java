package dev.sigscan.daemon.internal.files;

import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.ScannedMember;
import dev.sigscan.Verdict;
import java.util.List;

/** A report whose contents were asked for, and so are shown even if there are none. */
public record TreeReport(
    Verdict verdict,
    long size,
    String database,
    List<Hit> hits,
    List<Problem> problems,
    List<ScannedMember> contents,
    long contentsOmitted)
    implements Report {
  /** The report, with these contents in place of its own. */
  public static TreeReport of(Report report, List<ScannedMember> contents, long omitted) {
    return new TreeReport(
        report.verdict(),
        report.size(),
        report.database(),
        report.hits(),
        report.problems(),
        List.copyOf(contents),
        omitted);
  }

  /** The report with its own contents. */
  public static TreeReport of(Report report) {
    return of(report, report.contents(), report.contentsOmitted());
  }
}
