package dev.sigscan.internal.match;

import dev.sigscan.internal.match.pattern.Occurrences;
import dev.sigscan.internal.match.pattern.PatternSearch;
import dev.sigscan.internal.regex.PcreExpression;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.signature.Term;
import java.util.List;
import java.util.PriorityQueue;

/** The positions at which a regular expression's needles let a match start, in rising order. */
final class PossibleStarts {
  private final PriorityQueue<Source> sources = new PriorityQueue<>();

  /** Whether the needles are of no help, so that every position is possible. */
  private final boolean everywhere;

  private final long size;

  /** The range found last: its first position, and the one after its last. */
  long from;

  long to;

  /** The occurrences of one needle, and the starts that the present one allows. */
  private static final class Source implements Comparable<Source> {
    private final Term.Needle needle;
    private final Occurrences occurrences;
    private long used;
    private long from;
    private long to;

    Source(Term.Needle needle, Occurrences occurrences) {
      this.needle = needle;
      this.occurrences = occurrences;
    }

    /** Moves to the first occurrence that allows a start from a position on, if there is one. */
    boolean advance(long position) throws LimitException {
      while (used < occurrences.count()) {
        long start = occurrences.start(used++);
        from = start - Math.min(needle.maxLead(), PcreExpression.LONGEST_YARA_MATCH);
        to = start - needle.minLead() + 1;
        if (to > Math.max(from, position)) {
          return true;
        }
      }
      return false;
    }

    @Override
    public int compareTo(Source other) {
      return Long.compare(from, other.from);
    }
  }

  PossibleStarts(List<Term.Needle> needles, PatternSearch patterns, long size)
      throws LimitException {
    this.size = size;
    boolean allListed = true;
    for (Term.Needle needle : needles) {
      Occurrences occurrences = patterns.result(needle.pattern());
      allListed &= occurrences.isWhole();
      if (allListed && occurrences.count() > 0) {
        advance(new Source(needle, occurrences), 0);
      }
    }
    everywhere = needles.isEmpty() || !allListed;
  }

  /** Whether any match is possible. It allocates nothing, as most contents have no needle. */
  static boolean exist(List<Term.Needle> needles, PatternSearch patterns) {
    for (int i = 0; i < needles.size(); i++) {
      if (patterns.result(needles.get(i).pattern()).count() > 0) {
        return true;
      }
    }
    return needles.isEmpty();
  }

  /** Finds the next range from a position on, if there is one. Positions must not fall. */
  boolean seek(long position) throws LimitException {
    if (everywhere) {
      from = position;
      to = size;
      return from < to;
    }
    for (Source first; (first = sources.peek()) != null; advance(sources.remove(), position)) {
      if (first.to > position) {
        from = Math.max(position, first.from);
        to = first.to;
        return true;
      }
    }
    return false;
  }

  private void advance(Source source, long position) throws LimitException {
    if (source.advance(position)) {
      sources.add(source);
    }
  }
}
