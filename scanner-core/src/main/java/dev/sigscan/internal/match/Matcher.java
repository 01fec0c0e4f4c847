package dev.sigscan.internal.match;

import dev.sigscan.Mode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.Gate;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.index.RuleIndex;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Matches contents against one index. It holds scratch space, so it serves one thread at a time.
 */
public final class Matcher {
  private static final int CHUNK = 1 << 17;

  private final RuleIndex rules;
  private final Window window;
  private final Verifier verifier;
  private final GatePass gatePass;
  private final HashMatcher hashMatcher;

  public Matcher(Index index) {
    this(index, CHUNK);
  }

  Matcher(Index index, int chunk) {
    rules = index.rules();
    window = new Window(chunk);
    verifier = new Verifier(window);
    gatePass = new GatePass(rules, window, verifier);
    hashMatcher = new HashMatcher(index.hashes(), window);
  }

  /** Hands over each signature that matches. Those handed over before a failure stand. */
  public void match(Content content, Mode mode, Consumer<Match> matches) throws IOException {
    hashMatcher.match(content, matches);
    Map<Integer, Span> found = gatePass.run(content);
    if (found.isEmpty()) {
      return;
    }
    Map<Gate, Span> gates = new HashMap<>();
    Set<Integer> numbers = new TreeSet<>();
    found.forEach(
        (gate, span) -> {
          gates.put(rules.gate(gate), span);
          rules.forEachRuleBehind(gate, numbers::add);
        });
    // The same signature may have been loaded from two files; it must not count twice.
    List<Rule> candidates = numbers.stream().map(rules::rule).distinct().toList();
    PatternSearch search = new PatternSearch(content, window, verifier, gates);
    for (Rule rule : candidates) {
      patterns(rule.terms()).forEach(pattern -> search.want(pattern, detail(mode)));
    }
    search.run();
    for (Rule rule : candidates) {
      if (holds(rule.condition(), rule, search)) {
        List<Occurrences> all = patterns(rule.terms()).distinct().map(search::result).toList();
        List<Span> spans =
            all.stream()
                .flatMap(Occurrences::spans)
                .sorted(Comparator.comparingLong(Span::from))
                .toList();
        matches.accept(
            new Match(rule.name(), spans, all.stream().mapToLong(Occurrences::count).sum()));
      }
    }
  }

  private static boolean holds(Condition condition, Rule rule, PatternSearch search) {
    if (condition instanceof Condition.Occurs occurs) {
      return patterns(List.of(rule.terms().get(occurs.term())))
          .anyMatch(pattern -> search.result(pattern).count() > 0);
    }
    Condition.AtLeast some = (Condition.AtLeast) condition;
    return some.operands().stream().filter(each -> holds(each, rule, search)).count()
        >= some.needed();
  }

  private static Stream<Pattern> patterns(List<Term> terms) {
    return terms.stream().flatMap(term -> ((Term.Patterns) term).variants().stream());
  }

  private static PatternSearch.Detail detail(Mode mode) {
    return switch (mode) {
      case EACH_SIGNATURE, FIRST_HIT -> PatternSearch.Detail.FIRST;
      case COUNT -> PatternSearch.Detail.COUNT;
      case OCCURRENCES -> PatternSearch.Detail.ALL;
    };
  }
}
