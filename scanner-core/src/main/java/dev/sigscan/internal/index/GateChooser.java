package dev.sigscan.internal.index;

import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds sets of rare gates, such that a rule can only match if one gate of each set is present. */
final class GateChooser {
  /** A fixed place makes any bytes about as rare as a good atom does. */
  private static final int PLACE_BONUS = 20 * Rarity.UNITS_PER_BIT;

  private static final int MAX_LENGTH_BONUS = 16 * Rarity.UNITS_PER_BIT;
  private static final int POPULARITY_PENALTY = 4 * Rarity.UNITS_PER_BIT;

  /** Each further set spares second passes, but fills the filter. */
  private static final int MAX_COVERS = Integer.getInteger("covers", 2);

  record Choice(Gate gate, Atoms atoms) {
    boolean isProbed() {
      return gate.offset().isNarrow() && atoms.areShort();
    }
  }

  /** Gates of which one is needed, as rare as the commonest of them. */
  record Cover(List<Choice> choices, int rarity) {
    private boolean isCheap() {
      return choices.size() <= 4 && choices.stream().noneMatch(choice -> choice.atoms().areShort());
    }
  }

  private static final Comparator<Cover> RAREST_FIRST =
      Comparator.comparingInt(Cover::rarity).reversed();

  private final AtomChooser atomChooser;

  /** How many rules use a pattern, by hash. What many signatures hold, many good files hold too. */
  private final byte[] uses;

  GateChooser(AtomChooser atomChooser, List<Rule> rules) {
    this.atomChooser = atomChooser;
    uses = new byte[Integer.highestOneBit(Math.min(rules.size(), 1 << 18) * 64 + 1)];
    for (Rule rule : rules) {
      for (Term term : rule.terms()) {
        if (term instanceof Term.Patterns patterns) {
          int slot = slot(patterns.variants().get(0));
          uses[slot] = (byte) Math.min(uses[slot] + 1, Byte.MAX_VALUE);
        }
      }
    }
  }

  /** The rarest set first; none for a rule that can match without any of its patterns. */
  List<Cover> choose(Rule rule) {
    List<Cover> chosen = new ArrayList<>(MAX_COVERS);
    for (Cover cover : new Covers(rule).of(rule.condition())) {
      if (chosen.isEmpty() || (chosen.size() < MAX_COVERS && cover.isCheap())) {
        chosen.add(cover);
      }
    }
    return chosen;
  }

  /** The covers of one rule's conditions, each list with the rarest first. */
  private final class Covers {
    private final Rule rule;
    private final Map<Integer, List<Cover>> byTerm = new HashMap<>();

    Covers(Rule rule) {
      this.rule = rule;
    }

    List<Cover> of(Condition condition) {
      if (condition instanceof Condition.Occurs occurs) {
        return ofTerm(occurs.term());
      } else if (condition instanceof Condition.AtLeast some) {
        return atLeast(some.needed(), some.operands().stream().map(this::of).toList());
      }
      Condition.Counted counted = (Condition.Counted) condition;
      if (counted.allowsNone()) {
        return List.of();
      }
      // In a plain block, each of the distinct terms that it asks for must occur.
      boolean plain = counted.operand().countedTerms().findAny().isEmpty();
      List<List<Cover>> terms = counted.terms().distinct().mapToObj(this::ofTerm).toList();
      return atLeast(
          2,
          List.of(
              of(counted.operand()), atLeast(plain ? Math.max(1, counted.distinct()) : 1, terms)));
    }

    private List<Cover> ofTerm(int number) {
      List<Cover> covers = byTerm.get(number);
      if (covers == null) {
        covers = of(rule.terms().get(number));
        byTerm.put(number, covers);
      }
      return covers;
    }

    private List<Cover> of(Term term) {
      if (term instanceof Term.Patterns patterns) {
        int doublings =
            31 - Integer.numberOfLeadingZeros(Math.max(1, uses[slot(patterns.variants().get(0))]));
        List<List<Cover>> variants = new ArrayList<>(1);
        patterns
            .variants()
            .forEach(pattern -> variants.add(ofPattern(pattern, doublings * POPULARITY_PENALTY)));
        return atLeast(1, variants);
      } else if (term instanceof Term.Pcre pcre) {
        return of(pcre.trigger());
      } else if (term instanceof Term.Macro macro) {
        return of(macro.first());
      }
      return ofTerm(((Term.ByteCompare) term).trigger());
    }
  }

  private static List<Cover> atLeast(int needed, List<List<Cover>> operands) {
    if (needed <= 0) {
      return List.of();
    } else if (operands.size() == 1) {
      return operands.get(0);
    } else if (needed >= operands.size()) {
      return operands.stream()
          .flatMap(List::stream)
          .sorted(RAREST_FIRST)
          .limit(4L * MAX_COVERS)
          .distinct()
          .toList();
    }
    // If n of m operands hold, then any m - n + 1 of them include one that does.
    int enough = operands.size() - needed + 1;
    List<Cover> rarest =
        operands.stream()
            .flatMap(covers -> covers.stream().limit(1))
            .sorted(RAREST_FIRST)
            .limit(enough)
            .toList();
    if (rarest.size() < enough) {
      return List.of();
    }
    List<Choice> choices =
        rarest.stream().flatMap(cover -> cover.choices().stream()).distinct().toList();
    return List.of(new Cover(choices, rarest.get(enough - 1).rarity() - enough));
  }

  private List<Cover> ofPattern(Pattern pattern, int penalty) {
    Chain chain = Chain.of(pattern);
    List<Cover> covers = new ArrayList<>(chain.fragments().size());
    for (int i = 0; i < chain.fragments().size(); i++) {
      Gate gate = Gate.of(pattern, chain, i);
      Atoms atoms = atomChooser.choose(gate.fragment());
      int rarity =
          atoms.rarity()
              + Math.min(MAX_LENGTH_BONUS, gate.fragment().minLength())
              + (gate.offset().isNarrow() ? PLACE_BONUS : 0)
              - (atoms.areShort() ? 0 : penalty);
      covers.add(new Cover(List.of(new Choice(gate, atoms)), rarity));
    }
    covers.sort(RAREST_FIRST);
    return covers;
  }

  private int slot(Pattern pattern) {
    return ((pattern.elements().get(0).hashCode() * 0x9E3779B1) >>> 7) & (uses.length - 1);
  }
}
