package dev.sigscan.internal.match;

import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import dev.sigscan.internal.signature.Range;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where one pattern occurs in one content. */
final class Occurrences {
  private final @Nullable Allowance allowance;
  private final Spans kept = new Spans();
  private long count;
  private long lastStart;

  /** How many more spans may be kept, shared by all patterns of one pass. */
  static final class Allowance {
    private int left;

    Allowance(int spans) {
      left = spans;
    }
  }

  /** With no allowance, only the first span is kept. */
  Occurrences(@Nullable Allowance allowance) {
    this.allowance = allowance;
  }

  static Occurrences of(Span first, long count) {
    Occurrences occurrences = new Occurrences(null);
    occurrences.add(first.from(), first.to());
    occurrences.count = count;
    return occurrences;
  }

  static Occurrences none() {
    return new Occurrences(null);
  }

  /** The occurrences of several patterns together. */
  static Occurrences union(List<Occurrences> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Occurrences all =
        of(
            parts.stream().flatMap(Occurrences::spans),
            parts.stream().mapToLong(Occurrences::count).sum());
    all.lastStart = parts.stream().mapToLong(Occurrences::lastStart).max().orElse(0);
    return all;
  }

  static Occurrences of(Stream<Span> spans, long count) {
    Occurrences all = none();
    spans
        .sorted(Comparator.comparingLong(Span::from).reversed())
        .forEach(span -> all.kept.add(span.from(), span.to()));
    all.count = count;
    return all;
  }

  /** Those occurrences after whose start, at some distance, one of the others starts. */
  Occurrences followedBy(Occurrences others, Range distance) throws LimitException {
    List<Span> found = new ArrayList<>();
    for (Span span : (Iterable<Span>) spans()::iterator) {
      int next = others.kept.nearest(span.from() + distance.min());
      if (next >= 0 && distance.contains(others.kept.from(next) - span.from())) {
        found.add(new Span(span.from(), Math.max(span.to(), others.kept.to(next))));
      }
    }
    if (found.isEmpty() && !(isWhole() && others.isWhole())) {
      throw new LimitException(ProblemCode.HIT_LIMIT, "its patterns occur too often");
    }
    return of(found.stream(), found.size());
  }

  /** Whether every occurrence is listed. */
  boolean isWhole() {
    return kept.size() == count;
  }

  /** Adds an occurrence that starts before all that were added so far. */
  void add(long from, long to) {
    lastStart = Math.max(lastStart, from);
    if (count++ > 0) {
      if (allowance != null && allowance.left > 0) {
        allowance.left--;
      } else {
        kept.dropOldest(1);
      }
    }
    kept.add(from, to);
  }

  /** Where the last occurrence starts, if all were asked for. */
  long lastStart() {
    return lastStart;
  }

  long count() {
    return count;
  }

  /** The earliest occurrences, in order. */
  Stream<Span> spans() {
    return IntStream.iterate(kept.size() - 1, i -> i >= 0, i -> i - 1)
        .mapToObj(i -> new Span(kept.from(i), kept.to(i)));
  }
}
