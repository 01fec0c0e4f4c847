package dev.sigscan.internal.match;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.index.Escapes;
import dev.sigscan.internal.index.Gate;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.index.RuleIndex;
import dev.sigscan.internal.index.RuleTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Matches rules in two steps: it finds which of their gates are open, and then decides the rules
 * behind those.
 */
final class RuleMatcher {
  private final Index index;
  private final RuleIndex rules;
  private final Window window;
  private final Verifier verifier;
  private final GatePass gatePass;
  private final Queue<GatePass> spares = new ConcurrentLinkedQueue<>();

  RuleMatcher(Index index, RuleIndex rules, Window window) {
    this.index = index;
    this.rules = rules;
    this.window = window;
    verifier = new Verifier(window);
    gatePass = new GatePass(window, verifier);
  }

  void match(Subject subject, ScanOptions options, Results results) throws IOException {
    RuleIndex.Plan plan = rules.plan(subject.targets());
    // Even with no rule to apply, the pass runs: content that cannot be read is not clean.
    List<Map<Integer, Span>> found = findGates(subject, plan, options);
    Map<Gate, Span> gates = new HashMap<>();
    Trial trial =
        new Trial(
            index,
            subject,
            options.mode(),
            results,
            () -> new PatternSearch(subject, window, verifier, gates));
    for (int i = 0; i < found.size(); i++) {
      RuleIndex.Share share = plan.shares().get(i);
      found.get(i).forEach((gate, span) -> gates.put(share.table().gate(gate), span));
      admit(share, found.get(i).keySet(), trial);
    }
    trial.decide();
  }

  private List<Map<Integer, Span>> findGates(
      Subject subject, RuleIndex.Plan plan, ScanOptions options) throws IOException {
    long size = subject.content().size();
    int chunk = window.chunkFor(0);
    return options.helpers().isPresent() && size > 2L * SharedPass.SLICE_CHUNKS * chunk
        ? new SharedPass(subject, plan, options.helpers().get(), spares, chunk).run(gatePass)
        : gatePass.run(subject, plan, new Span(0, size));
  }

  private static void admit(RuleIndex.Share share, Set<Integer> gates, Trial trial)
      throws IOException {
    RuleTable table = share.table();
    int[] open = gates.isEmpty() ? new int[0] : table.rulesBehind(gates);
    for (int number : share.ungatedRules()) {
      trial.admit(table.rule(number), true);
    }
    for (int number : open) {
      trial.admit(table.rule(number), true);
    }
    for (Escapes escapes : share.escapes()) {
      for (int number : trial.mayHold(escapes.test()) ? escapes.rules() : List.<Integer>of()) {
        if (Arrays.binarySearch(open, number) < 0) {
          trial.admit(table.rule(number), false);
        }
      }
    }
  }
}
