package dev.sigscan.internal.match;

import dev.sigscan.Mode;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.formula.Formula;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Decides the rules that the gate pass left open, with one search for all their patterns. */
final class Trial {
  private final Index index;
  private final Subject subject;
  private final Mode mode;
  private final Results results;
  private final Supplier<PatternSearch> searches;
  private final PatternSearch patterns;
  private final RegexSearch regexes;
  private final FormulaJudge formulas;
  private final Stopwatch stopwatch;
  private final List<Rule> admitted = new ArrayList<>();

  /** By rule, because the same signature may have been loaded from two files. */
  private final Map<Rule, Judgement> judgements = new HashMap<>();

  Trial(
      Index index, Subject subject, Mode mode, Results results, Supplier<PatternSearch> searches) {
    this.index = index;
    this.subject = subject;
    this.mode = mode;
    this.results = results;
    this.searches = searches;
    patterns = searches.get();
    regexes = new RegexSearch(subject);
    formulas = new FormulaJudge(subject, patterns, results);
    stopwatch = new Stopwatch(index.profile());
  }

  /** Takes a test that asks about no term. */
  boolean mayHold(Formula test) throws IOException {
    return formulas.mayHold(test);
  }

  void admit(Rule rule, boolean gateIsOpen) throws IOException {
    if (!subject.isIn(rule.scope()) || index.ignored().contains(rule.name())) {
      return;
    } else if (rule.condition() instanceof Condition.Computed computed) {
      if (formulas.admit(rule, computed, gateIsOpen)) {
        admitted.add(rule);
      }
    } else if (!judgements.containsKey(rule)) {
      judgements.put(rule, new Judgement(rule, mode, subject, patterns, regexes, index.macros()));
      admitted.add(rule);
    }
    stopwatch.book(rule, 1);
  }

  void decide() throws IOException {
    if (admitted.isEmpty()) {
      return;
    }
    try {
      patterns.run();
    } catch (LimitException e) {
      for (Rule rule : admitted) {
        results.undecided(rule.name(), e);
      }
      return;
    }
    stopwatch.share(admitted);
    try {
      for (Rule rule : admitted) {
        if (rule.condition() instanceof Condition.Computed computed) {
          formulas.judge(rule, computed);
        } else {
          Objects.requireNonNull(judgements.get(rule)).report(results);
        }
        stopwatch.book(rule, 0);
      }
    } finally {
      formulas.report(searches, mode);
    }
  }
}
