package dev.sigscan.internal.match;

import dev.sigscan.Mode;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Detail;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides one rule on one content. Terms that are costly are worked out only if they matter. */
final class Judgement {
  private final Rule rule;
  private final Subject subject;
  private final PatternSearch patterns;
  private final RegexSearch regexes;
  private final Map<Integer, List<Pattern>> macros;
  private final @Nullable Occurrences[] known;

  /** What a condition that holds adds to a count around it. */
  private static final class Tally {
    long count;
    long terms;

    void add(Tally other) {
      count += other.count;
      terms |= other.terms;
    }
  }

  /** Tells {@code patterns} what it must find before {@link #report} is called. */
  Judgement(
      Rule rule,
      Mode mode,
      Subject subject,
      PatternSearch patterns,
      RegexSearch regexes,
      Map<Integer, List<Pattern>> macros) {
    this.rule = rule;
    this.subject = subject;
    this.patterns = patterns;
    this.regexes = regexes;
    this.macros = macros;
    known = new Occurrences[rule.terms().size()];
    Detail detail =
        switch (mode) {
          case EACH_SIGNATURE, FIRST_HIT -> Detail.FIRST;
          case COUNT -> Detail.COUNT;
          case OCCURRENCES -> Detail.ALL;
        };
    rule.terms().forEach(term -> want(term, detail));
    wantCounts(rule.condition());
  }

  private void want(Term term, Detail detail) {
    if (term instanceof Term.Patterns spellings) {
      spellings.variants().forEach(pattern -> patterns.want(pattern, detail));
    } else if (term instanceof Term.Macro macro) {
      want(macro.first(), Detail.ALL);
      want(members(macro), Detail.ALL);
    } else if (term instanceof Term.ByteCompare test) {
      want(rule.terms().get(test.trigger()), Detail.ALL);
    }
  }

  private void wantCounts(Condition whole) {
    Stream<Condition> triggers =
        rule.terms().stream()
            .flatMap(
                term ->
                    term instanceof Term.Pcre pcre ? Stream.of(pcre.trigger()) : Stream.empty());
    Stream.concat(Stream.of(whole), triggers)
        .flatMapToInt(Condition::countedTerms)
        .forEach(term -> want(rule.terms().get(term), Detail.COUNT));
  }

  void report(Results results) throws IOException {
    try {
      if (!holds(rule.condition())) {
        return;
      }
    } catch (LimitException e) {
      results.undecided(rule.name(), e);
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
    List<Occurrences> parts = new ArrayList<>();
    for (int term = 0; term < known.length; term++) {
      if (known[term] != null || !(rule.terms().get(term) instanceof Term.Pcre)) {
        parts.add(occurrences(term));
      }
    }
    Occurrences all = Occurrences.union(parts.stream().distinct().toList());
    // A rule can match by what is absent, and then has no place of its own.
    results.matched(
        all.count() > 0
            ? new Match(rule.name(), all.spans().toList(), all.count(), Match.Details.NONE)
            : Match.once(rule.name(), new Span(0, 0)));
  }

  private boolean holds(Condition condition) throws IOException {
    if (!(condition instanceof Condition.AtLeast some)) {
      return addIfHolds(condition, new Tally());
    }
    int missing = some.needed();
    int spare = some.operands().size() - some.needed();
    for (Condition operand :
        some.operands().stream().sorted(Comparator.comparing(this::needsRegex)).toList()) {
      if (holds(operand) ? --missing == 0 : --spare < 0) {
        break;
      }
    }
    return missing <= 0;
  }

  private boolean needsRegex(Condition condition) {
    return condition.terms().anyMatch(term -> rule.terms().get(term) instanceof Term.Pcre);
  }

  private boolean addIfHolds(Condition condition, Tally into) throws IOException {
    Tally tally = new Tally();
    boolean holds;
    if (condition instanceof Condition.Occurs occurs) {
      tally.count = occurrences(occurs.term()).count();
      tally.terms = 1L << occurs.term();
      holds = tally.count > 0;
    } else if (condition instanceof Condition.AtLeast some) {
      holds = addAll(some.operands(), tally) >= some.needed();
    } else {
      Condition.Counted counted = (Condition.Counted) condition;
      addIfHolds(counted.operand(), tally);
      holds =
          counted.relation().holds(tally.count, counted.value())
              && Long.bitCount(tally.terms) >= counted.distinct();
      // To a count around it, ClamAV shows a lone term as one of the distinct, and a block as none.
      tally.terms = counted.operand() instanceof Condition.Occurs lone ? 1L << lone.term() : 0;
    }
    if (holds) {
      into.add(tally);
    }
    return holds;
  }

  private int addAll(List<Condition> operands, Tally into) throws IOException {
    int holding = 0;
    for (Condition operand : operands) {
      holding += addIfHolds(operand, into) ? 1 : 0;
    }
    return holding;
  }

  private Occurrences occurrences(int number) throws IOException {
    Occurrences result = known[number];
    if (result == null) {
      Term term = rule.terms().get(number);
      // A macro stands in two places of its rule.
      result =
          number > 0 && term.equals(rule.terms().get(number - 1))
              ? occurrences(number - 1)
              : find(term);
      known[number] = result;
    }
    return result;
  }

  private Occurrences find(Term term) throws IOException {
    if (term instanceof Term.Patterns spellings) {
      return patterns.result(spellings);
    } else if (term instanceof Term.Pcre pcre) {
      return holds(pcre.trigger()) ? regexes.find(pcre) : Occurrences.none();
    } else if (term instanceof Term.Macro macro) {
      return find(macro.first()).followedBy(find(members(macro)), macro.distance());
    }
    return compare((Term.ByteCompare) term);
  }

  private Term.Patterns members(Term.Macro macro) {
    return new Term.Patterns(macros.getOrDefault(macro.group(), List.of()));
  }

  private Occurrences compare(Term.ByteCompare test) throws IOException {
    Occurrences trigger = occurrences(test.trigger());
    if (trigger.count() == 0) {
      return Occurrences.none();
    }
    long start = trigger.lastStart() + test.distance();
    byte[] bytes = subject.content().bytes(start, test.format().length());
    OptionalLong number =
        bytes.length == test.format().length() ? test.format().read(bytes) : OptionalLong.empty();
    boolean holds =
        number.isPresent()
            && test.comparisons().stream()
                .allMatch(each -> each.relation().holds(number.getAsLong(), each.value()));
    return holds ? Occurrences.of(new Span(start, start + bytes.length), 1) : Occurrences.none();
  }
}
