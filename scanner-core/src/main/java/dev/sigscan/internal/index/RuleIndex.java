package dev.sigscan.internal.index;

import dev.sigscan.internal.automaton.AtomFilter;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The rules, each behind gates. Equal gates are stored once. Immutable. */
public final class RuleIndex {
  private static final int WEIGHT_BITS = 12;
  private static final int RULE_BITS = 25;
  private static final Atoms NO_ATOMS = new Atoms(List.of(), 0);

  private final List<Rule> rules;
  private final List<Gate> gates = new ArrayList<>();

  /** For each gate, the targets of the rules behind it. */
  private final int[] gateTargets;

  private final AtomTable atoms;
  private final int[] probedGates;
  private final int[] ungatedRules;

  /** The YARA rules that can match although their gates are shut. */
  private final int[] escapingRules;

  /** Gate above rule above weight, sorted. */
  private final long[] guards;

  private final int targets;
  private final Map<Integer, Plan> plans = new ConcurrentHashMap<>();

  /** What to look for in contents of one set of targets. The arrays must not be changed. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Plan(
      AtomFilter filter,
      int longestGate,
      int[] probedGates,
      int[] ungatedRules,
      int[] escapingRules) {}

  public RuleIndex(List<Rule> rules) {
    this.rules = List.copyOf(rules);
    AtomChooser atomChooser = new AtomChooser(rules.size());
    GateChooser gateChooser = new GateChooser(atomChooser, rules);
    Map<Gate, Integer> numbers = new HashMap<>();
    List<Atoms> atomsByGate = new ArrayList<>();
    List<Integer> targetsByGate = new ArrayList<>();
    LongStream.Builder pairs = LongStream.builder();
    IntStream.Builder ungated = IntStream.builder();
    IntStream.Builder escaping = IntStream.builder();
    for (int rule = 0; rule < rules.size(); rule++) {
      Cover cover = gateChooser.choose(rules.get(rule));
      boolean hasGate = true;
      if (rules.get(rule).condition() instanceof Condition.Computed computed) {
        hasGate = computed.gate() != null;
        if (computed.escapes() && (cover != null || !hasGate)) {
          escaping.add(rule);
        }
      }
      if (cover == null) {
        if (hasGate) {
          ungated.add(rule);
        }
        continue;
      }
      for (Cover.Entry entry : cover.entries()) {
        int gate = numbers.computeIfAbsent(entry.gate(), unknown -> gates.size());
        if (gate == gates.size()) {
          gates.add(entry.gate());
          atomsByGate.add(entry.isProbed() ? NO_ATOMS : entry.atoms());
          targetsByGate.add(0);
          atomChooser.take(entry.atoms());
        }
        targetsByGate.set(gate, targetsByGate.get(gate) | rules.get(rule).scope().target().bit());
        pairs.add(guard(gate, rule) | entry.weight());
      }
    }
    guards = pairs.build().sorted().toArray();
    gateTargets = targetsByGate.stream().mapToInt(Integer::intValue).toArray();
    atoms = new AtomTable(atomsByGate);
    probedGates =
        IntStream.range(0, gates.size())
            .filter(gate -> atomsByGate.get(gate).members().isEmpty())
            .toArray();
    ungatedRules = ungated.build().toArray();
    escapingRules = escaping.build().toArray();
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
            .toArray(),
        (wanted & Target.RAW.bit()) != 0 ? escapingRules : new int[0]);
  }

  public List<Rule> rules() {
    return rules;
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

  /** The rules that these open gates let through, in order. */
  public int[] rulesBehind(Collection<Integer> open) {
    Map<Integer, Integer> weights = new HashMap<>();
    for (int gate : open) {
      // No weight is zero, so the search ends just before the gate's first entry.
      for (int i = ~Arrays.binarySearch(guards, guard(gate, 0));
          i < guards.length && guards[i] < guard(gate + 1, 0);
          i++) {
        int rule = (int) (guards[i] >>> WEIGHT_BITS) & ((1 << RULE_BITS) - 1);
        weights.merge(rule, (int) guards[i] & ((1 << WEIGHT_BITS) - 1), Integer::sum);
      }
    }
    weights.values().removeIf(weight -> weight < Cover.ENOUGH);
    return weights.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
  }

  private static long guard(int gate, int rule) {
    return (((long) gate << RULE_BITS) | rule) << WEIGHT_BITS;
  }
}
