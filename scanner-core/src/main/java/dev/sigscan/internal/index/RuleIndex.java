package dev.sigscan.internal.index;

import dev.sigscan.internal.signature.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The rules, each behind gates. Equal gates are stored once. Immutable. */
public final class RuleIndex {
  private static final Atoms NO_ATOMS = new Atoms(List.of(), 0);

  private final List<Rule> rules;
  private final List<Gate> gates = new ArrayList<>();
  private final AtomTable atoms;
  private final int[] probedGates;
  private final int longestGate;

  /** Gate above rule, sorted. */
  private final long[] guards;

  public RuleIndex(List<Rule> rules) {
    this.rules = List.copyOf(rules);
    AtomChooser atomChooser = new AtomChooser(rules.size());
    GateChooser gateChooser = new GateChooser(atomChooser);
    Map<Gate, Integer> numbers = new HashMap<>();
    List<Atoms> atomsByGate = new ArrayList<>();
    LongStream.Builder pairs = LongStream.builder();
    for (int rule = 0; rule < rules.size(); rule++) {
      for (GateChooser.Choice choice : gateChooser.choose(rules.get(rule))) {
        Integer known = numbers.putIfAbsent(choice.gate(), gates.size());
        pairs.add((long) (known != null ? known : gates.size()) << 32 | rule);
        if (known == null) {
          boolean probed = choice.gate().canBeProbed() && choice.atoms().areShort();
          gates.add(choice.gate());
          atomsByGate.add(probed ? NO_ATOMS : choice.atoms());
          atomChooser.take(choice.atoms());
        }
      }
    }
    guards = pairs.build().sorted().distinct().toArray();
    atoms = new AtomTable(atomsByGate);
    probedGates =
        IntStream.range(0, gates.size())
            .filter(g -> atomsByGate.get(g).members().isEmpty())
            .toArray();
    longestGate = gates.stream().mapToInt(gate -> gate.fragment().maxLength()).max().orElse(0);
  }

  public int ruleCount() {
    return rules.size();
  }

  public Rule rule(int number) {
    return rules.get(number);
  }

  public int gateCount() {
    return gates.size();
  }

  public Gate gate(int number) {
    return gates.get(number);
  }

  /** The gates' atoms; a fragment's number there is its gate's. */
  public AtomTable atoms() {
    return atoms;
  }

  /** The gates that have no atoms, and are tried at their offset. The caller must not change it. */
  public int[] probedGates() {
    return probedGates;
  }

  public int longestGate() {
    return longestGate;
  }

  public void forEachRuleBehind(int gate, IntConsumer action) {
    int place = Arrays.binarySearch(guards, (long) gate << 32);
    for (int i = place < 0 ? ~place : place; i < guards.length && guards[i] >>> 32 == gate; i++) {
      action.accept((int) guards[i]);
    }
  }
}
