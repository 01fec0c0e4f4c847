package dev.sigscan.internal.match;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where one pattern occurs in one content. */
final class Occurrences {
  private final @Nullable Allowance allowance;
  private final Spans kept = new Spans();
  private long count;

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

  /** Adds an occurrence that starts before all that were added so far. */
  void add(long from, long to) {
    if (count++ > 0) {
      if (allowance != null && allowance.left > 0) {
        allowance.left--;
      } else {
        kept.dropOldest(1);
      }
    }
    kept.add(from, to);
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
