package dev.sigscan.internal.match;

import dev.sigscan.internal.index.RuleTable;
import dev.sigscan.internal.match.pattern.PatternCache;
import dev.sigscan.internal.signature.Formula;
import dev.sigscan.internal.signature.Rule;

/** A rule with what one thread has worked out for evaluating it. */
record PreparedRule(Rule rule, Formula formula, RuleScreen screen) {
  static PreparedRule of(RuleTable table, int number, Rule rule, PatternCache cache) {
    cache.link(table, number, rule);
    Formula formula = ConditionFormulas.of(rule.condition(), rule.terms());
    return new PreparedRule(rule, formula, RuleScreen.of(formula, cache));
  }
}
