package dev.sigscan.internal.index;

import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Formula;
import dev.sigscan.internal.signature.formula.Logic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * YARA rules that can match although none of their strings occurs, such as by an import hash,
 * grouped by the first test that they need, such as {@code uint16(0) == 0x5a4d}. Most share the
 * same few tests, so a content of another kind is done with them in a few steps.
 */
public record PrecheckGroup(Formula test, List<Integer> rules) {
  static List<PrecheckGroup> of(RuleTable table) {
    Map<Formula, List<Integer>> byTest = new LinkedHashMap<>();
    for (int rule : table.precheckedRules) {
      Formula test = ((Condition.Yara) table.rule(rule).condition()).precheck();
      while (test instanceof Logic.AtLeast all && all.needed() == all.operands().size()) {
        test = all.operands().get(0);
      }
      byTest.computeIfAbsent(test, key -> new ArrayList<>()).add(rule);
    }
    return byTest.entrySet().stream()
        .map(group -> new PrecheckGroup(group.getKey(), group.getValue()))
        .toList();
  }
}
