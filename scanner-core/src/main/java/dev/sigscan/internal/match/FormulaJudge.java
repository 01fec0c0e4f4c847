package dev.sigscan.internal.match;

import dev.sigscan.Hit;
import dev.sigscan.Mode;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.signature.Annotations;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Detail;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.formula.Formula;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** Decides the YARA rules on one content. */
final class FormulaJudge {
  private static final int LISTED_PER_STRING = 100;

  private final Subject subject;
  private final Facts facts;
  private final Results results;
  private final List<Rule> matched = new ArrayList<>();

  FormulaJudge(Subject subject, PatternSearch patterns, Results results) {
    this.subject = subject;
    this.results = results;
    facts = new Facts(subject, patterns);
  }

  boolean mayHold(Formula test) throws IOException {
    try {
      return facts.decide(test);
    } catch (LimitException e) {
      return true;
    }
  }

  /** Whether the rule may still match. If so, its patterns are asked for. */
  boolean admit(Rule rule, Condition.Computed condition, boolean gateIsOpen) throws IOException {
    try {
      if (!facts.decide(condition.precheck())
          || !(gateIsOpen || facts.decide(condition.escape()))) {
        return false;
      }
    } catch (LimitException e) {
      results.undecided(rule.name(), e);
      return false;
    }
    for (int term = 0; term < rule.terms().size(); term++) {
      facts.want(rule.terms().get(term), condition.details().get(term));
    }
    return true;
  }

  /** Comes after the patterns have been searched for. */
  void judge(Rule rule, Condition.Computed condition) throws IOException {
    try {
      if (facts.decide(condition.formula())) {
        matched.add(rule);
      }
    } catch (LimitException e) {
      results.undecided(rule.name(), e);
    }
  }

  /** Few rules match, so where all their strings lie is found in a search of its own. */
  void report(Supplier<PatternSearch> searches, Mode mode) throws IOException {
    if (matched.isEmpty()) {
      return;
    }
    PatternSearch search = searches.get();
    Facts places = new Facts(subject, search);
    matched.forEach(
        rule ->
            annotations(rule).strings().forEach(string -> places.want(string.term(), Detail.ALL)));
    try {
      search.run();
    } catch (LimitException e) {
      matched.forEach(rule -> results.matched(Match.once(rule.name(), new Span(0, 0))));
      throw e;
    }
    for (Rule rule : matched) {
      results.matched(describe(rule, places, mode));
    }
  }

  private static Match describe(Rule rule, Facts places, Mode mode) throws IOException {
    Annotations annotations = annotations(rule);
    List<Hit.StringMatch> strings = new ArrayList<>();
    List<Span> spans = new ArrayList<>();
    long count = 0;
    for (Annotations.Named string : annotations.strings()) {
      try {
        Occurrences occurrences = places.places(string.term());
        occurrences
            .spans()
            .limit(LISTED_PER_STRING)
            .forEach(
                span ->
                    strings.add(new Hit.StringMatch(string.name(), span.from(), span.length())));
        occurrences
            .spans()
            .limit(mode == Mode.OCCURRENCES ? Long.MAX_VALUE : 1)
            .forEach(spans::add);
        count += occurrences.count();
      } catch (LimitException e) {
        // The rule matched without this string, so the hit stands and only lacks its places.
      }
    }
    spans.sort(Comparator.comparingLong(Span::from));
    return new Match(
        rule.name(),
        spans.isEmpty() ? List.of(new Span(0, 0)) : spans,
        Math.max(1, count),
        new Match.Details(annotations.tags(), annotations.metaByKey(), List.copyOf(strings)));
  }

  private static Annotations annotations(Rule rule) {
    return ((Condition.Computed) rule.condition()).annotations();
  }
}
