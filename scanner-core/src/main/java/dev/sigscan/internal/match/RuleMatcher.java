package dev.sigscan.internal.match;

import dev.sigscan.Mode;
import dev.sigscan.internal.index.Gate;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.index.RuleIndex;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Finds the open gates, then the patterns of the rules behind them, then judges those rules. */
final class RuleMatcher {
  private final Index index;
  private final RuleIndex rules;
  private final Window window;
  private final Verifier verifier;
  private final GatePass gatePass;

  RuleMatcher(Index index, RuleIndex rules, Window window) {
    this.index = index;
    this.rules = rules;
    this.window = window;
    verifier = new Verifier(window);
    gatePass = new GatePass(rules, window, verifier);
  }

  void match(Subject subject, Mode mode, Results results) throws IOException {
    Map<Integer, Span> found = gatePass.run(subject);
    RuleIndex.Plan plan = rules.plan(subject.targets());
    if (found.isEmpty() && plan.ungatedRules().length == 0 && plan.escapingRules().length == 0) {
      return;
    }
    Map<Gate, Span> gates = new HashMap<>();
    found.forEach((gate, span) -> gates.put(rules.gate(gate), span));
    Supplier<PatternSearch> searches = () -> new PatternSearch(subject, window, verifier, gates);
    Trial trial = new Trial(index, subject, mode, results, searches);
    int[] open =
        IntStream.concat(
                Arrays.stream(plan.ungatedRules()),
                Arrays.stream(rules.rulesBehind(found.keySet())))
            .sorted()
            .toArray();
    for (int number : open) {
      trial.admit(rules.rule(number), true);
    }
    for (int number : plan.escapingRules()) {
      if (Arrays.binarySearch(open, number) < 0) {
        trial.admit(rules.rule(number), false);
      }
    }
    trial.decide();
  }
}
