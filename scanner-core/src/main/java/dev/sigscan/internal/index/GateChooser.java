package dev.sigscan.internal.index;

import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import java.util.Comparator;
import java.util.List;

/** Finds the rarest gates of which one must be present for a rule to match. */
final class GateChooser {
  /** A fixed place makes any bytes about as rare as a good atom does. */
  private static final int PLACE_BONUS = 20 * Rarity.UNITS_PER_BIT;

  private static final int MAX_LENGTH_BONUS = 16 * Rarity.UNITS_PER_BIT;

  record Choice(Gate gate, Atoms atoms) {}

  /** Gates of which one is needed, as rare as the commonest of them. */
  private record Cover(List<Choice> choices, int rarity) {}

  private final AtomChooser atomChooser;

  GateChooser(AtomChooser atomChooser) {
    this.atomChooser = atomChooser;
  }

  List<Choice> choose(Rule rule) {
    return cover(rule, rule.condition()).choices();
  }

  private Cover cover(Rule rule, Condition condition) {
    if (condition instanceof Condition.Occurs occurs) {
      Term.Patterns term = (Term.Patterns) rule.terms().get(occurs.term());
      return union(term.variants().stream().map(this::cover).toList());
    }
    Condition.AtLeast some = (Condition.AtLeast) condition;
    // If n of m operands hold, then any m - n + 1 of them include one that does.
    return union(
        some.operands().stream()
            .map(operand -> cover(rule, operand))
            .sorted(Comparator.comparingInt(Cover::rarity).reversed())
            .limit(some.operands().size() - some.needed() + 1L)
            .toList());
  }

  private Cover cover(Pattern pattern) {
    Chain chain = Chain.of(pattern);
    Cover best = cover(Gate.of(pattern, chain, 0));
    for (int i = 1; i < chain.fragments().size(); i++) {
      Cover next = cover(Gate.of(pattern, chain, i));
      best = next.rarity() > best.rarity() ? next : best;
    }
    return best;
  }

  private Cover cover(Gate gate) {
    Atoms atoms = atomChooser.choose(gate.fragment());
    int rarity =
        atoms.rarity()
            + Math.min(MAX_LENGTH_BONUS, gate.fragment().minLength())
            + (gate.canBeProbed() ? PLACE_BONUS : 0);
    return new Cover(List.of(new Choice(gate, atoms)), rarity);
  }

  private static Cover union(List<Cover> covers) {
    if (covers.size() == 1) {
      return covers.get(0);
    }
    List<Choice> choices = covers.stream().flatMap(cover -> cover.choices().stream()).toList();
    int commonest = covers.stream().mapToInt(Cover::rarity).min().orElseThrow();
    return new Cover(choices, commonest - covers.size());
  }
}
