package dev.sigscan;

import java.util.List;

/** The values of a report. It is not public, so that reports can gain fields. */
record ReportRecord(
    Verdict verdict,
    long size,
    String database,
    List<Hit> hits,
    List<Problem> problems,
    List<ScannedMember> contents,
    long contentsOmitted)
    implements Report {
  ReportRecord {
    hits = List.copyOf(hits);
    problems = List.copyOf(problems);
    contents = List.copyOf(contents);
  }
}
