package dev.sigscan.internal.match.pattern;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.signature.Evidence;
import dev.sigscan.internal.signature.Range;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where one pattern occurs in one content. */
public final class Occurrences implements Evidence.Places {
  /** Spans that need no allowance, so that one dense pattern cannot starve the others. */
  private static final int FREE_SPANS = 256;

  private static final Occurrences NONE = new Occurrences(null);

  private final @Nullable Allowance allowance;
  private final SpanQueue kept = new SpanQueue();
  private long count;
  private long lastStart;

  /** In a union, the position past which some part's occurrences are not listed. */
  private long listedUpTo = Long.MAX_VALUE;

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

  public static Occurrences of(Span first, long count) {
    Occurrences occurrences = new Occurrences(null);
    occurrences.add(first.from(), first.to());
    occurrences.count = count;
    return occurrences;
  }

  public static Occurrences none() {
    return NONE;
  }

  /** The occurrences of several patterns together. */
  public static Occurrences union(List<Occurrences> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    boolean any = false;
    for (int i = 0; i < parts.size(); i++) {
      any |= parts.get(i).count > 0;
    }
    if (!any) {
      return none();
    }
    Occurrences all =
        of(
            parts.stream().flatMap(Occurrences::spans),
            parts.stream().mapToLong(Occurrences::count).sum());
    all.lastStart = parts.stream().mapToLong(Occurrences::lastStart).max().orElse(0);
    all.listedUpTo = parts.stream().mapToLong(Occurrences::listedUpTo).min().orElse(Long.MAX_VALUE);
    return all;
  }

  public static Occurrences of(Stream<Span> spans, long count) {
    Occurrences all = new Occurrences(null);
    spans
        .sorted(Comparator.comparingLong(Span::from).reversed())
        .forEach(span -> all.kept.add(span.from(), span.to()));
    all.count = count;
    return all;
  }

  /** Those occurrences after whose start, at some distance, one of the others starts. */
  public Occurrences followedBy(Occurrences others, Range distance) throws LimitException {
    List<Span> found = new ArrayList<>();
    for (Span span : (Iterable<Span>) spans()::iterator) {
      int next = others.kept.nearest(span.from() + distance.min());
      if (next >= 0 && distance.contains(others.kept.from(next) - span.from())) {
        found.add(new Span(span.from(), Math.max(span.to(), others.kept.to(next))));
      }
    }
    if (found.isEmpty() && !(isWhole() && others.isWhole())) {
      throw tooMany();
    }
    return of(found.stream(), found.size());
  }

  /** Whether every occurrence is listed. */
  public boolean isWhole() {
    return kept.size() == count;
  }

  /** Adds an occurrence that starts before all that were added so far. */
  void add(long from, long to) {
    lastStart = Math.max(lastStart, from);
    if (++count > (allowance == null ? 1 : FREE_SPANS)) {
      if (allowance != null && allowance.left > 0) {
        allowance.left--;
      } else {
        kept.dropOldest(1);
      }
    }
    kept.add(from, to);
  }

  /** Where the last occurrence starts, if all were asked for. */
  public long lastStart() {
    return lastStart;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public long countIn(long first, long last, long enough) throws LimitException {
    long listed =
        last < first
            ? 0
            : kept.nearest(first) - (last == Long.MAX_VALUE ? -1 : kept.nearest(last + 1));
    if (listed < enough && last > listedUpTo() && first <= lastStart) {
      throw tooMany();
    }
    return listed;
  }

  @Override
  public long start(long index) throws LimitException {
    return kept.from(place(index));
  }

  @Override
  public long length(long index) throws LimitException {
    return kept.to(place(index)) - start(index);
  }

  private int place(long index) throws LimitException {
    if (index >= kept.size() || kept.from(kept.size() - 1 - (int) index) > listedUpTo()) {
      throw tooMany();
    }
    return kept.size() - 1 - (int) index;
  }

  private long listedUpTo() {
    return isWhole() ? Long.MAX_VALUE : Math.min(listedUpTo, kept.from(0));
  }

  private static LimitException tooMany() {
    return new LimitException(ProblemCode.HIT_LIMIT, "its patterns occur too often");
  }

  /** The earliest occurrences, in order. */
  public Stream<Span> spans() {
    return IntStream.iterate(kept.size() - 1, i -> i >= 0, i -> i - 1)
        .mapToObj(i -> new Span(kept.from(i), kept.to(i)));
  }
}
