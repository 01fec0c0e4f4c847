package dev.sigscan.internal.authoring;

import dev.sigscan.internal.index.gate.Rarity;
import dev.sigscan.internal.index.gate.ZFunction;
import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Pattern;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Measures how much one pattern asks of a content. */
final class PatternMeasures {
  /** A pattern with few possible starts has few chances to match, which is worth a byte. */
  private static final int NARROW_OFFSET_BITS = 8;

  private static final int MAX_UNIT = 8;
  private static final int MIN_REPEATS = 3;

  private PatternMeasures() {}

  static long fixedBits(Pattern pattern) {
    return offsetBits(pattern) + over(pattern.elements(), PatternMeasures::fixedBits, Long::sum);
  }

  /** How unlikely the pattern is in ordinary files, in the units of {@link Rarity}. */
  static long surprise(Pattern pattern) {
    return offsetBits(pattern) * Rarity.UNITS_PER_BIT
        + over(pattern.elements(), PatternMeasures::surprise, Long::sum);
  }

  static long longestRun(Pattern pattern) {
    return over(pattern.elements(), PatternMeasures::longestRun, Math::max);
  }

  static boolean isOneUnitRepeated(Pattern pattern) {
    ByteArrayOutputStream spelled = new ByteArrayOutputStream();
    for (Element element : pattern.elements()) {
      if (element instanceof Element.Choice) {
        return false;
      } else if (element instanceof MaskedBytes bytes) {
        spelled.writeBytes(bytes.copy(0, bytes.length()));
      }
    }
    int unit = ZFunction.shortestPeriod(spelled.toByteArray());
    return unit <= MAX_UNIT && spelled.size() >= MIN_REPEATS * unit;
  }

  private static long offsetBits(Pattern pattern) {
    return pattern.offset().isNarrow() ? NARROW_OFFSET_BITS : 0;
  }

  /** Joins the measures of a sequence; a choice counts as its weakest option. */
  private static long over(
      List<Element> elements, ToLongFunction<MaskedBytes> measure, LongBinaryOperator join) {
    long total = 0;
    for (Element element : elements) {
      if (element instanceof MaskedBytes bytes) {
        total = join.applyAsLong(total, measure.applyAsLong(bytes));
      } else if (element instanceof Element.Choice choice && !choice.negated()) {
        long weakest =
            choice.options().stream()
                .mapToLong(option -> over(option, measure, join))
                .min()
                .orElse(0);
        total = join.applyAsLong(total, weakest);
      }
    }
    return total;
  }

  private static long fixedBits(MaskedBytes bytes) {
    long bits = 0;
    for (int i = 0; i < bytes.length(); i++) {
      bits += bytes.isKnown(i) ? Byte.SIZE : Integer.bitCount(bytes.mask(i));
    }
    return bits;
  }

  private static long surprise(MaskedBytes bytes) {
    long units = 0;
    for (int from = 0, to; from < bytes.length(); from = to + 1) {
      to = endOfRun(bytes, from);
      units += surprise(bytes, from, to);
      units += to < bytes.length() ? Integer.bitCount(bytes.mask(to)) * Rarity.UNITS_PER_BIT : 0;
    }
    return units;
  }

  private static long surprise(MaskedBytes bytes, int from, int to) {
    int triples = to - from - 2;
    if (triples <= 0) {
      return IntStream.range(from, to).map(at -> Rarity.ofByte(bytes.value(at))).sum();
    }
    // Triples overlap, so they are worth their mean for every three bytes.
    long sum = IntStream.range(from, to - 2).mapToLong(at -> Rarity.ofTriple(bytes, at)).sum();
    return sum * (to - from) / (3L * triples);
  }

  private static long longestRun(MaskedBytes bytes) {
    int longest = 0;
    for (int from = 0, to; from < bytes.length(); from = to + 1) {
      to = endOfRun(bytes, from);
      longest = Math.max(longest, to - from);
    }
    return longest;
  }

  private static int endOfRun(MaskedBytes bytes, int from) {
    int to = from;
    while (to < bytes.length() && bytes.isKnown(to)) {
      to++;
    }
    return to;
  }
}
