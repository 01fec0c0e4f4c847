package dev.sigscan.internal.match;

import dev.sigscan.internal.match.pattern.PatternSearch;
import dev.sigscan.internal.match.pattern.Span;
import dev.sigscan.internal.signature.Term;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The positions at which a regular expression's needles let a match start, in rising order. */
final class PossibleStarts {
  private final PriorityQueue<Source> sources =
      new PriorityQueue<>(Comparator.comparingLong(source -> source.range.from()));

  /** Ranges in order of their start, and the first of them that is not used up. */
  private record Source(Span range, Iterator<Span> rest) {}

  PossibleStarts(List<Term.Needle> needles, PatternSearch patterns, long size) {
    if (needles.isEmpty()
        || !needles.stream().allMatch(needle -> patterns.result(needle.pattern()).isWhole())) {
      add(List.of(new Span(0, size)).iterator());
      return;
    }
    for (Term.Needle needle : needles) {
      long maxLead = Math.min(needle.maxLead(), RegexCursor.LONGEST_MATCH);
      if (needle.minLead() <= maxLead) {
        add(
            patterns
                .result(needle.pattern())
                .spans()
                .map(found -> new Span(found.from() - maxLead, found.from() - needle.minLead() + 1))
                .iterator());
      }
    }
  }

  /** The next range of starts from a position on, or null. Positions must not fall. */
  @Nullable Span from(long position) {
    for (Source first; (first = sources.peek()) != null; add(sources.remove().rest())) {
      if (first.range().to() > position) {
        return new Span(Math.max(position, first.range().from()), first.range().to());
      }
    }
    return null;
  }

  private void add(Iterator<Span> ranges) {
    if (ranges.hasNext()) {
      sources.add(new Source(ranges.next(), ranges));
    }
  }
}
