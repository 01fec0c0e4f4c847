package dev.sigscan.internal.match;

import dev.sigscan.Mode;
import dev.sigscan.internal.index.Gate;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.index.RuleIndex;
import dev.sigscan.internal.signature.Rule;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    Set<Rule> candidates = candidates(subject, found.keySet());
    if (candidates.isEmpty()) {
      return;
    }
    Map<Gate, Span> gates = new HashMap<>();
    found.forEach((gate, span) -> gates.put(rules.gate(gate), span));
    PatternSearch patterns = new PatternSearch(subject, window, verifier, gates);
    RegexSearch regexes = new RegexSearch(subject);
    List<Judgement> judgements = new ArrayList<>();
    for (Rule rule : candidates) {
      judgements.add(new Judgement(rule, mode, subject, patterns, regexes, index.macros()));
    }
    patterns.run();
    for (Judgement judgement : judgements) {
      judgement.report(results);
    }
  }

  /** A set, because the same signature may have been loaded from two files. */
  private Set<Rule> candidates(Subject subject, Set<Integer> open) throws IOException {
    int[] ungated = rules.plan(subject.targets()).ungatedRules();
    int[] numbers =
        open.isEmpty()
            ? ungated
            : IntStream.concat(Arrays.stream(ungated), Arrays.stream(rules.rulesBehind(open)))
                .toArray();
    Set<Rule> candidates = new LinkedHashSet<>();
    for (int number : numbers) {
      Rule rule = rules.rule(number);
      if (subject.isIn(rule.scope()) && !index.ignored().contains(rule.name())) {
        candidates.add(rule);
      }
    }
    return candidates;
  }
}
