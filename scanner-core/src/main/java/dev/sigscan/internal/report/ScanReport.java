package dev.sigscan.internal.report;

import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.ScannedMember;
import dev.sigscan.Verdict;
import java.util.List;

/** A report. */
public record ScanReport(
    Verdict verdict,
    long size,
    String database,
    List<Hit> hits,
    List<Problem> problems,
    List<ScannedMember> contents,
    long contentsOmitted)
    implements Report {
  public ScanReport {
    hits = List.copyOf(hits);
    problems = List.copyOf(problems);
    contents = List.copyOf(contents);
  }

  /** A report that lists no members. */
  public ScanReport(
      Verdict verdict, long size, String database, List<Hit> hits, List<Problem> problems) {
    this(verdict, size, database, hits, problems, List.of(), 0);
  }

  /** The report on content that could not be scanned. */
  public static Report error(String database, Problem problem) {
    return new ScanReport(Verdict.ERROR, 0, database, List.of(), List.of(problem));
  }
}
