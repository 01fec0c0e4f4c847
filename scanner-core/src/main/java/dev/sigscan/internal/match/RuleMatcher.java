package dev.sigscan.internal.match;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.index.PrecheckGroup;
import dev.sigscan.internal.index.RuleIndex;
import dev.sigscan.internal.index.RuleTable;
import dev.sigscan.internal.index.gate.Gate;
import dev.sigscan.internal.match.pattern.ChunkBuffer;
import dev.sigscan.internal.match.pattern.FragmentVerifier;
import dev.sigscan.internal.match.pattern.GatePass;
import dev.sigscan.internal.match.pattern.ParallelGatePass;
import dev.sigscan.internal.match.pattern.PatternSearch;
import dev.sigscan.internal.match.pattern.Span;
import dev.sigscan.internal.match.pattern.TypedContent;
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
  private final ChunkBuffer buffer;
  private final FragmentVerifier verifier;
  private final GatePass gatePass;
  private final Queue<GatePass> spares = new ConcurrentLinkedQueue<>();

  RuleMatcher(Index index, RuleIndex rules, ChunkBuffer buffer) {
    this.index = index;
    this.rules = rules;
    this.buffer = buffer;
    verifier = new FragmentVerifier(buffer);
    gatePass = new GatePass(buffer, verifier);
  }

  void match(TypedContent input, ScanOptions options, MatchSink sink) throws IOException {
    RuleIndex.Plan plan = rules.plan(input.targets());
    // Even with no rule to apply, the pass runs: content that cannot be read is not clean.
    List<Map<Integer, Span>> found = findGates(input, plan, options);
    Map<Gate, Span> gates = new HashMap<>();
    RuleEvaluator evaluator =
        new RuleEvaluator(
            index,
            input,
            options.mode(),
            sink,
            () -> new PatternSearch(input, buffer, verifier, gates));
    for (int i = 0; i < found.size(); i++) {
      RuleIndex.TablePlan part = plan.tables().get(i);
      found.get(i).forEach((gate, span) -> gates.put(part.table().gate(gate), span));
      admit(part, found.get(i).keySet(), evaluator);
    }
    evaluator.decide();
  }

  private List<Map<Integer, Span>> findGates(
      TypedContent input, RuleIndex.Plan plan, ScanOptions options) throws IOException {
    long size = input.content().size();
    int chunk = buffer.chunkFor(0);
    return options.helpers().isPresent() && size > 2L * ParallelGatePass.SLICE_CHUNKS * chunk
        ? new ParallelGatePass(input, plan, options.helpers().get(), spares, chunk).run(gatePass)
        : gatePass.run(input, plan, new Span(0, size));
  }

  private static void admit(RuleIndex.TablePlan part, Set<Integer> gates, RuleEvaluator evaluator)
      throws IOException {
    RuleTable table = part.table();
    int[] open = gates.isEmpty() ? new int[0] : table.rulesBehind(gates);
    for (int number : part.ungatedRules()) {
      evaluator.admit(table.rule(number), true);
    }
    for (int number : open) {
      evaluator.admit(table.rule(number), true);
    }
    for (PrecheckGroup group : part.precheckGroups()) {
      for (int number : evaluator.mayHold(group.test()) ? group.rules() : List.<Integer>of()) {
        if (Arrays.binarySearch(open, number) < 0) {
          evaluator.admit(table.rule(number), false);
        }
      }
    }
  }
}
