package dev.sigscan.internal.index;

import dev.sigscan.internal.automaton.AtomFilter;
import dev.sigscan.internal.signature.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The rules, each behind gates. Equal gates are stored once. Immutable. */
public final class RuleIndex {
  private static final Atoms NO_ATOMS = new Atoms(List.of(), 0);

  private final List<Rule> rules;
  private final List<Gate> gates = new ArrayList<>();

  /** For each gate, the targets of the rules behind it. */
  private final int[] gateTargets;

  private final AtomTable atoms;
  private final int[] probedGates;
  private final int[] ungatedRules;

  /** Gate above rule, sorted: the gates of each rule's rarest cover. */
  private final long[] guards;

  /** For each rule, the gates of its further covers. */
  private final int[][][] furtherCovers;

  private final int targets;
  private final Map<Integer, Plan> plans = new ConcurrentHashMap<>();

  /** What to look for in contents of one set of targets. The arrays must not be changed. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Plan(AtomFilter filter, int longestGate, int[] probedGates, int[] ungatedRules) {}

  public RuleIndex(List<Rule> rules) {
    this.rules = List.copyOf(rules);
    AtomChooser atomChooser = new AtomChooser(rules.size());
    GateChooser gateChooser = new GateChooser(atomChooser, rules);
    Map<Gate, Integer> numbers = new HashMap<>();
    List<Atoms> atomsByGate = new ArrayList<>();
    List<Integer> targetsByGate = new ArrayList<>();
    LongStream.Builder pairs = LongStream.builder();
    IntStream.Builder ungated = IntStream.builder();
    furtherCovers = new int[rules.size()][][];
    for (int rule = 0; rule < rules.size(); rule++) {
      List<GateChooser.Cover> covers = gateChooser.choose(rules.get(rule));
      int[][] numbered = new int[covers.size()][];
      for (int c = 0; c < covers.size(); c++) {
        List<GateChooser.Choice> choices = covers.get(c).choices();
        numbered[c] = new int[choices.size()];
        for (int i = 0; i < choices.size(); i++) {
          GateChooser.Choice choice = choices.get(i);
          int gate = numbers.computeIfAbsent(choice.gate(), unknown -> gates.size());
          if (gate == gates.size()) {
            gates.add(choice.gate());
            atomsByGate.add(choice.isProbed() ? NO_ATOMS : choice.atoms());
            targetsByGate.add(0);
            atomChooser.take(choice.atoms());
          }
          targetsByGate.set(gate, targetsByGate.get(gate) | rules.get(rule).scope().target().bit());
          numbered[c][i] = gate;
        }
      }
      if (numbered.length == 0) {
        ungated.add(rule);
      } else {
        for (int gate : numbered[0]) {
          pairs.add((long) gate << 32 | rule);
        }
      }
      furtherCovers[rule] =
          Arrays.copyOfRange(numbered, Math.min(1, numbered.length), numbered.length);
    }
    guards = pairs.build().sorted().distinct().toArray();
    gateTargets = targetsByGate.stream().mapToInt(Integer::intValue).toArray();
    atoms = new AtomTable(atomsByGate);
    probedGates =
        IntStream.range(0, gates.size())
            .filter(gate -> atomsByGate.get(gate).members().isEmpty())
            .toArray();
    ungatedRules = ungated.build().toArray();
    targets =
        rules.stream().mapToInt(rule -> rule.scope().target().bit()).reduce(0, (a, b) -> a | b);
  }

  /** The targets that have any rule. */
  public int targets() {
    return targets;
  }

  /** Made on first use, so that a content is filtered only for the atoms that can matter to it. */
  public Plan plan(int wanted) {
    return plans.computeIfAbsent(wanted & targets, this::makePlan);
  }

  private Plan makePlan(int wanted) {
    IntPredicate applies = gate -> serves(gate, wanted);
    return new Plan(
        atoms.filter(applies),
        IntStream.range(0, gates.size())
            .filter(applies)
            .map(gate -> gate(gate).fragment().maxLength())
            .max()
            .orElse(0),
        Arrays.stream(probedGates).filter(applies).toArray(),
        Arrays.stream(ungatedRules)
            .filter(rule -> (rule(rule).scope().target().bit() & wanted) != 0)
            .toArray());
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

  /** Whether a rule for one of the targets stands behind the gate. */
  public boolean serves(int gate, int wanted) {
    return (gateTargets[gate] & wanted) != 0;
  }

  /** The gates' atoms; a fragment's number there is its gate's. */
  public AtomTable atoms() {
    return atoms;
  }

  /** Passes on the rules behind an open gate whose other gates let them through as well. */
  public void forEachRuleBehind(int gate, IntPredicate isOpen, IntConsumer action) {
    int place = Arrays.binarySearch(guards, (long) gate << 32);
    for (int i = place < 0 ? ~place : place; i < guards.length && guards[i] >>> 32 == gate; i++) {
      int rule = (int) guards[i];
      if (Arrays.stream(furtherCovers[rule])
          .allMatch(cover -> Arrays.stream(cover).anyMatch(isOpen))) {
        action.accept(rule);
      }
    }
  }
}
