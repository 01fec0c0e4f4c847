package dev.sigscan.internal.match;

import dev.sigscan.Mode;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.signature.Annotations;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Detail;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.formula.Formula;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Decides the rules that may match one content, whatever format they were written in. It collects
 * the candidates, finds all their patterns in one search, and then evaluates each condition.
 */
final class Trial {
  private final Index index;
  private final Subject subject;
  private final Mode mode;
  private final Results results;
  private final Supplier<PatternSearch> searches;
  private final PatternSearch patterns;
  private final Facts evidence;
  private final Stopwatch stopwatch;
  private final List<Rule> candidates = new ArrayList<>();
  private final List<Rule> matchedYaraRules = new ArrayList<>();

  Trial(
      Index index, Subject subject, Mode mode, Results results, Supplier<PatternSearch> searches) {
    this.index = index;
    this.subject = subject;
    this.mode = mode;
    this.results = results;
    this.searches = searches;
    patterns = searches.get();
    evidence = new Facts(subject, patterns, index.macros());
    stopwatch = new Stopwatch(index.profile());
  }

  /** Takes a test that asks about no term. */
  boolean mayHold(Formula test) throws IOException {
    try {
      return evidence.holds(test);
    } catch (LimitException e) {
      return true;
    }
  }

  /** Takes the rule as a candidate, unless a quick test shows that it cannot match. */
  void admit(Rule rule, boolean gateIsOpen) throws IOException {
    if (!subject.isIn(rule.scope()) || index.ignored().contains(rule.name())) {
      return;
    }
    try {
      if (!(rule.condition() instanceof Condition.Computed yara)
          || (evidence.holds(yara.precheck()) && (gateIsOpen || evidence.holds(yara.escape())))) {
        evidence.want(rule, detailForHits());
        candidates.add(rule);
      }
    } catch (LimitException e) {
      results.undecided(rule.name(), e);
    }
    stopwatch.book(rule, 1);
  }

  private Detail detailForHits() {
    return switch (mode) {
      case EACH_SIGNATURE, FIRST_HIT -> Detail.FIRST;
      case COUNT -> Detail.COUNT;
      case OCCURRENCES -> Detail.ALL;
    };
  }

  /** Gives the results every candidate that matches, or that a limit leaves open. */
  void decide() throws IOException {
    if (candidates.isEmpty()) {
      return;
    }
    try {
      patterns.run();
    } catch (LimitException e) {
      for (Rule rule : candidates) {
        results.undecided(rule.name(), e);
      }
      return;
    }
    stopwatch.share(candidates);
    try {
      for (Rule rule : candidates) {
        if (holds(rule)) {
          report(rule);
        }
        stopwatch.book(rule, 0);
      }
    } finally {
      reportYaraRules();
    }
  }

  private boolean holds(Rule rule) throws IOException {
    try {
      return evidence.holds(rule);
    } catch (LimitException e) {
      results.undecided(rule.name(), e);
      return false;
    }
  }

  private void report(Rule rule) throws IOException {
    if (rule.condition() instanceof Condition.Computed) {
      matchedYaraRules.add(rule);
      return;
    }
    FileType handler = rule.scope().handler();
    if (handler != null) {
      results.retyped(handler);
      // ClamAV matches the rule again under the new type, and only then reports it.
      if (rule.scope().target() != Target.ANY && rule.scope().target() != handler.target()) {
        return;
      }
    }
    results.matched(RuleMatches.ofTerms(rule, evidence));
  }

  /** Few rules match, so where all their strings lie is found in a search of its own. */
  private void reportYaraRules() throws IOException {
    if (matchedYaraRules.isEmpty()) {
      return;
    }
    PatternSearch search = searches.get();
    Facts places = new Facts(subject, search, index.macros());
    for (Rule rule : matchedYaraRules) {
      annotations(rule).strings().forEach(string -> places.want(string.term(), Detail.ALL));
    }
    try {
      search.run();
    } catch (LimitException e) {
      matchedYaraRules.forEach(
          rule -> results.matched(Match.once(rule.name(), RuleMatches.NO_PLACE)));
      throw e;
    }
    for (Rule rule : matchedYaraRules) {
      results.matched(RuleMatches.ofStrings(rule.name(), annotations(rule), places, mode));
    }
  }

  private static Annotations annotations(Rule rule) {
    return ((Condition.Computed) rule.condition()).annotations();
  }
}
