package dev.sigscan.internal.signature;

import dev.sigscan.internal.regex.Expression;
import java.util.List;

/** Something that a rule looks for and counts. */
public sealed interface Term {
  /** The spellings of one pattern, such as plain and wide; their occurrences add up. */
  record Patterns(List<Pattern> variants) implements Term {
    public Patterns {
      variants = List.copyOf(variants);
    }
  }

  /**
   * A regular expression, run only if its trigger holds.
   *
   * @param global whether every match counts, and not just the first
   * @param rolling whether a match may start anywhere after an offset that has no shift
   * @param encompassed whether a match must also end within the offset's shift
   */
  record Pcre(
      Condition trigger,
      Expression expression,
      Offset offset,
      boolean global,
      boolean rolling,
      boolean encompassed)
      implements Term {}

  /** Patterns that count only where a member of a macro group starts some way after their start. */
  record Macro(Patterns first, Range distance, int group) implements Term {}

  /** A test of the number that lies {@code distance} bytes from another term's last occurrence. */
  record ByteCompare(int trigger, long distance, NumberFormat format, List<Comparison> comparisons)
      implements Term {}

  /** One test of a {@link ByteCompare}. */
  record Comparison(Relation relation, long value) {}
}
