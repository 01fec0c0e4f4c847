package dev.sigscan;

import java.util.List;

/** What one scan found. Immutable. */
public interface Report {
  /** The outcome. */
  Verdict verdict();

  /** The content's size in bytes; 0 if it could not be opened. */
  long size();

  /** The {@linkplain Database#id() id} of the database that judged the content. */
  String database();

  /** The hits, in order of offset within each member. */
  List<Hit> hits();

  /** What was not scanned, and why. */
  List<Problem> problems();

  /**
   * The members that were scanned, each container before what it holds. Empty unless {@link
   * ScanOptions#tree()} is set.
   */
  default List<ScannedMember> contents() {
    return List.of();
  }

  /**
   * How many more members were scanned than {@link #contents()} lists. The list is kept to about
   * 128 MiB of memory, which is over 400,000 members with short names.
   */
  default long contentsOmitted() {
    return 0;
  }

  /** The same report, with these {@link #contents()} and {@link #contentsOmitted()}. */
  default Report withContents(List<ScannedMember> contents, long omitted) {
    return new ReportRecord(verdict(), size(), database(), hits(), problems(), contents, omitted);
  }

  /** A report that no scan has just made, such as one that was read from a stored form. */
  static Report of(
      Verdict verdict, long size, String database, List<Hit> hits, List<Problem> problems) {
    return new ReportRecord(verdict, size, database, hits, problems, List.of(), 0);
  }

  /** The report on content that could not be scanned. */
  static Report error(String database, Problem problem) {
    return of(Verdict.ERROR, 0, database, List.of(), List.of(problem));
  }
}
