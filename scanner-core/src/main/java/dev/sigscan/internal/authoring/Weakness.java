package dev.sigscan.internal.authoring;

import dev.sigscan.internal.index.gate.Rarity;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.signatures.SignatureWarning;
import java.util.Optional;
import java.util.function.LongBinaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Why a rule may be slow or match too much, judged by the least content that satisfies it. */
public record Weakness(SignatureWarning.Kind kind, String reason) {
  private static final int MIN_FIXED_BYTES = 4;
  private static final int MIN_SURPRISE_BITS = 32;

  /** The table gives random bytes nearly 7 bits each, and text about 4. */
  private static final int RARE_BITS_PER_BYTE = 6;

  private static final int MIN_RUN = 3;

  /** The measure of what cannot be judged, which so raises no warning. */
  private static final long AMPLE = Integer.MAX_VALUE;

  /** The gravest weakness, if there is any. */
  public static Optional<Weakness> of(Rule rule) {
    if (rule.scope().handler() != null) {
      // It gives a type and no hit, and types are told by short marks.
      return Optional.empty();
    }
    long fixedBytes = new Need(rule, PatternMeasures::fixedBits, Long::sum).least() / Byte.SIZE;
    if (fixedBytes < MIN_FIXED_BYTES) {
      return found(
          SignatureWarning.Kind.SHORT,
          "needs fewer than " + MIN_FIXED_BYTES + " fixed bytes, so it will match by chance");
    } else if (new Need(
                rule, pattern -> PatternMeasures.isOneUnitRepeated(pattern) ? 0 : 1, Math::max)
            .least()
        == 0) {
      return found(
          SignatureWarning.Kind.REPEATED,
          "needs only one unit repeated, so it will match all along a run of that unit");
    } else if (new Need(rule, PatternMeasures::surprise, Long::sum).least()
        < Math.min(MIN_SURPRISE_BITS, fixedBytes * RARE_BITS_PER_BYTE) * Rarity.UNITS_PER_BIT) {
      return found(
          SignatureWarning.Kind.COMMON, "needs only bytes that are common in ordinary files");
    } else if (new Need(rule, Weakness::searchedRun, Math::max).least() < MIN_RUN) {
      return found(
          SignatureWarning.Kind.SLOW,
          "has no " + MIN_RUN + " fixed bytes in a row to search for, so it will slow scans down");
    }
    return Optional.empty();
  }

  private static Optional<Weakness> found(SignatureWarning.Kind kind, String reason) {
    return Optional.of(new Weakness(kind, reason));
  }

  private static long searchedRun(Pattern pattern) {
    return pattern.offset().isNarrow() ? AMPLE : PatternMeasures.longestRun(pattern);
  }

  /** One measure over a rule; {@code together} joins the measures of parts that must all occur. */
  private record Need(Rule rule, ToLongFunction<Pattern> measure, LongBinaryOperator together) {
    long least() {
      return least(rule.condition());
    }

    private long least(Condition condition) {
      if (condition instanceof Condition.Occurs occurs) {
        return rule.terms().get(occurs.term()) instanceof Term.Patterns patterns
            ? patterns.variants().stream().mapToLong(measure).min().orElse(AMPLE)
            : AMPLE;
      } else if (condition instanceof Condition.AtLeast group) {
        return weakest(group.operands().stream(), group.needed());
      } else if (condition instanceof Condition.Counted counted) {
        Stream<Condition> terms = counted.terms().distinct().mapToObj(Condition.Occurs::new);
        return counted.allowsNone()
            ? 0
            : Math.max(least(counted.operand()), weakest(terms, counted.distinct()));
      }
      return AMPLE;
    }

    private long weakest(Stream<Condition> operands, int needed) {
      return operands.mapToLong(this::least).sorted().limit(needed).reduce(0, together);
    }
  }
}
