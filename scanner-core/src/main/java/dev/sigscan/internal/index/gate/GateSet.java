package dev.sigscan.internal.index.gate;

import dev.sigscan.internal.signature.Pattern;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The gates of one rule or condition, each with a weight. Whenever the condition holds, the gates
 * that are present weigh at least {@link #ENOUGH}. So for "a and b" each weighs half of that, and
 * for "a or b" all of it.
 *
 * @param rarity in {@link Rarity}'s units; higher is better
 * @param costly whether a gate is so short or common that it is indexed only if it must be
 * @param length about how many bytes its gates demand
 */
public record GateSet(List<Entry> entries, int rarity, int length, boolean costly) {
  public static final int ENOUGH = 1 << 11;

  /** Each further gate that a rule needs spares second passes, but fills the filter. */
  private static final int USUALLY_NEEDED = 2;

  /** Short gates are words, which good files hold too, so a rule needs more of them. */
  private static final int MOST_NEEDED = 5;

  private static final int SELECTIVE_LENGTH = 20;
  private static final int WORD_LENGTH = 8;
  private static final int LEAST_USEFUL_LENGTH = 5;

  private static final int BONUS_PER_NEEDED = 4 * Rarity.UNITS_PER_BIT;
  private static final Comparator<GateSet> BEST_FIRST =
      Comparator.comparing(GateSet::costly)
          .thenComparing(Comparator.comparingInt(GateSet::rarity).reversed());

  /**
   * One gate.
   *
   * @param pattern the pattern that it is a piece of
   * @param whole whether the gate's first match is also the pattern's
   */
  public record Entry(Gate gate, Atoms atoms, Pattern pattern, boolean whole, int weight) {
    public boolean isProbed() {
      return gate.offset().isNarrow() && (atoms.areShort() || atoms.arePadding(2));
    }
  }

  /**
   * The gates of "at least {@code needed} of these operands". An operand may have none, and so may
   * the result.
   */
  static @Nullable GateSet atLeast(int needed, List<@Nullable GateSet> operands) {
    if (needed == 1 && operands.size() == 1) {
      return operands.get(0);
    }
    List<GateSet> kept = new ArrayList<>(operands.size());
    for (GateSet operand : operands) {
      if (operand != null) {
        kept.add(operand);
      }
    }
    // Whenever an operand is left out, one fewer of the rest is sure to hold.
    int sure = Math.min(needed - (operands.size() - kept.size()), kept.size());
    if (sure <= 0) {
      return null;
    }
    kept.sort(BEST_FIRST);
    for (; sure > 1 && !isWorthKeepingLast(kept, sure); sure--) {
      kept.remove(kept.size() - 1);
    }
    List<Entry> entries = new ArrayList<>();
    for (GateSet operand : kept) {
      for (Entry entry : operand.entries) {
        entries.add(
            new Entry(
                entry.gate,
                entry.atoms,
                entry.pattern,
                entry.whole,
                (entry.weight + sure - 1) / sure));
      }
    }
    int rarity = kept.get(kept.size() - sure).rarity - kept.size() + sure * BONUS_PER_NEEDED;
    return new GateSet(
        entries,
        rarity,
        length(kept, kept.size() - sure, kept.size()),
        kept.get(kept.size() - sure).costly);
  }

  private static boolean isWorthKeepingLast(List<GateSet> kept, int sure) {
    GateSet last = kept.get(kept.size() - 1);
    if (sure > MOST_NEEDED) {
      return false;
    }
    int demanded = length(kept, kept.size() - sure, kept.size() - 1);
    return last.costly
        ? demanded < WORD_LENGTH * Math.min(2, sure - 1) && last.length >= LEAST_USEFUL_LENGTH
        : sure <= USUALLY_NEEDED || demanded < SELECTIVE_LENGTH;
  }

  private static int length(List<GateSet> sets, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += sets.get(i).length;
    }
    return sum;
  }
}
