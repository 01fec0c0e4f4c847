package dev.sigscan.internal.signature;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One step of a pattern. */
public sealed interface Element permits MaskedBytes, Element.Gap, Element.Choice, Element.Boundary {
  /** The length of a gap with no upper bound; sums of lengths stop here. */
  long UNBOUNDED = 1L << 60;

  long minLength();

  long maxLength();

  default boolean isFixed() {
    return minLength() == maxLength();
  }

  static long minLengthOf(List<Element> elements) {
    long sum = 0;
    for (int i = 0; i < elements.size(); i++) {
      sum += elements.get(i).minLength();
    }
    return sum;
  }

  static long maxLengthOf(List<Element> elements) {
    long sum = 0;
    for (int i = 0; i < elements.size(); i++) {
      sum = Math.min(UNBOUNDED, sum + elements.get(i).maxLength());
    }
    return sum;
  }

  /** Any bytes. */
  record Gap(long minLength, long maxLength) implements Element {}

  /**
   * One of several sequences; if negated, any bytes of their common length that are none of them.
   */
  record Choice(List<List<Element>> options, boolean negated, long minLength, long maxLength)
      implements Element {
    public static Choice of(List<List<Element>> options, boolean negated) {
      return new Choice(
          List.copyOf(options),
          negated,
          options.stream().mapToLong(Element::minLengthOf).min().orElseThrow(),
          options.stream().mapToLong(Element::maxLengthOf).max().orElseThrow());
    }

    /** One byte out of the values that pass a test. */
    public static Choice ofBytes(IntPredicate member, boolean negated) {
      return of(
          IntStream.range(0, 256)
              .filter(member)
              .mapToObj(value -> List.<Element>of(MaskedBytes.exact((byte) value)))
              .toList(),
          negated);
    }
  }

  /** A demand on the neighbouring bytes that takes up none. */
  record Boundary(BoundaryKind edge, boolean negated) implements Element {
    @Override
    public long minLength() {
      return 0;
    }

    @Override
    public long maxLength() {
      return 0;
    }
  }
}
