package dev.sigscan.internal.index;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gates with weights, such that those present in any match of a condition weigh {@link #ENOUGH}.
 *
 * @param rarity in {@link Rarity}'s units; higher is better
 * @param costly whether a gate is so short or common that it is indexed only if it must be
 */
record Cover(List<Entry> entries, int rarity, boolean costly) {
  static final int ENOUGH = 1 << 11;

  /** Each further gate that a rule needs spares second passes, but fills the filter. */
  private static final int MOST_NEEDED = 2;

  private static final int BONUS_PER_NEEDED = 4 * Rarity.UNITS_PER_BIT;
  private static final Comparator<Cover> BEST_FIRST =
      Comparator.comparing(Cover::costly)
          .thenComparing(Comparator.comparingInt(Cover::rarity).reversed());

  record Entry(Gate gate, Atoms atoms, int weight) {
    boolean isProbed() {
      return gate.offset().isNarrow() && atoms.areShort();
    }
  }

  /**
   * The cover of "at least {@code needed} of these operands". An operand may have none, and so may
   * the result.
   */
  static @Nullable Cover atLeast(int needed, List<@Nullable Cover> operands) {
    if (needed == 1 && operands.size() == 1) {
      return operands.get(0);
    }
    List<Cover> kept = new ArrayList<>(operands.size());
    for (Cover operand : operands) {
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
    for (; sure > MOST_NEEDED || (sure > 1 && kept.get(kept.size() - 1).costly); sure--) {
      kept.remove(kept.size() - 1);
    }
    List<Entry> entries = new ArrayList<>();
    for (Cover operand : kept) {
      for (Entry entry : operand.entries) {
        entries.add(new Entry(entry.gate, entry.atoms, (entry.weight + sure - 1) / sure));
      }
    }
    int rarity = kept.get(kept.size() - sure).rarity - kept.size() + sure * BONUS_PER_NEEDED;
    return new Cover(entries, rarity, kept.get(kept.size() - 1).costly);
  }
}
