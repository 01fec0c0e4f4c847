package dev.sigscan.internal.match;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.module.Instance;
import dev.sigscan.internal.module.Modules;
import dev.sigscan.internal.regex.Expression;
import dev.sigscan.internal.regex.Search;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Detail;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.internal.signature.clamav.LineText;
import dev.sigscan.internal.signature.formula.Access;
import dev.sigscan.internal.signature.formula.Evidence;
import dev.sigscan.internal.signature.formula.Formula;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Answers what the conditions of rules ask about one content: where their terms occur, its size and
 * bytes, and what YARA's modules find in it.
 *
 * <p>The rules first say which terms they want, so that one search can find all their patterns.
 * Costly terms, such as regular expressions, are worked out only when a condition asks.
 */
final class Facts implements Evidence {

  private static final int BLOCK = 4096;

  private final Subject subject;
  private final Content content;
  private final PatternSearch patterns;
  private final NeedleSearch yaraRegexes;
  private final RegexSearch clamavRegexes;
  private final Map<Integer, List<Pattern>> macros;
  private final IdentityHashMap<Term, Detail> wanted = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Occurrences> found = new IdentityHashMap<>();
  private final Map<String, Instance> modules = new HashMap<>();
  private final Map<Integer, @Nullable Object> variables = new HashMap<>();

  /** The terms of the rule that is being decided, to which its triggers refer by number. */
  private List<Term> terms = List.of();

  private byte[] block = new byte[0];
  private long blockStart;
  private boolean timed;
  private long deadline;

  Facts(Subject subject, PatternSearch patterns, Map<Integer, List<Pattern>> macros) {
    this.macros = macros;
    this.subject = subject;
    this.patterns = patterns;
    content = subject.content();
    yaraRegexes = new NeedleSearch(subject, patterns);
    clamavRegexes = new RegexSearch(subject);
  }

  /** Asks for what a rule's condition and hit need, before the patterns are searched for. */
  void want(Rule rule, Detail forHit) {
    terms = rule.terms();
    if (rule.condition() instanceof Condition.Computed computed) {
      for (int term = 0; term < terms.size(); term++) {
        want(terms.get(term), computed.details().get(term));
      }
    } else {
      for (Term term : terms) {
        want(term, forHit);
        if (term instanceof Term.Pcre pcre) {
          wantCounts(pcre.trigger());
        }
      }
      wantCounts(rule.condition());
    }
  }

  void want(Term term, Detail detail) {
    if (term instanceof Term.Patterns spellings) {
      spellings.variants().forEach(pattern -> patterns.want(pattern, detail));
    } else if (term instanceof Term.Regexes expressions) {
      wanted.merge(term, detail, Detail::orMore);
      yaraRegexes.want(expressions);
    } else if (term instanceof Term.Macro macro) {
      want(macro.first(), Detail.ALL);
      want(members(macro), Detail.ALL);
    } else if (term instanceof Term.ByteCompare test) {
      want(terms.get(test.trigger()), Detail.ALL);
    }
  }

  private void wantCounts(Condition condition) {
    condition.countedTerms().forEach(term -> want(terms.get(term), Detail.COUNT));
  }

  /** Whether a rule's condition holds. It comes after the search for the patterns. */
  boolean holds(Rule rule) throws IOException {
    terms = rule.terms();
    return holds(ConditionFormulas.of(rule.condition(), terms));
  }

  /** Gives the formula a time allowance of its own. */
  boolean holds(Formula formula) throws IOException {
    timed = false;
    return formula.holds(this);
  }

  /** Whether a condition has asked where the term occurs. */
  boolean isKnown(Term term) {
    return found.containsKey(term);
  }

  @Override
  public Occurrences places(Term term) throws IOException {
    Occurrences result = found.get(term);
    if (result == null) {
      result = find(term);
      found.put(term, result);
    }
    return result;
  }

  private Occurrences find(Term term) throws IOException {
    if (term instanceof Term.Patterns spellings) {
      return patterns.result(spellings);
    } else if (term instanceof Term.Regexes expressions) {
      return yaraRegexes.find(expressions, Objects.requireNonNull(wanted.get(term)));
    } else if (term instanceof Term.Pcre pcre) {
      return holds(ConditionFormulas.of(pcre.trigger(), terms))
          ? clamavRegexes.find(pcre)
          : Occurrences.none();
    } else if (term instanceof Term.Macro macro) {
      return find(macro.first()).followedBy(find(members(macro)), macro.distance());
    }
    return compare((Term.ByteCompare) term);
  }

  private Term.Patterns members(Term.Macro macro) {
    return new Term.Patterns(macros.getOrDefault(macro.group(), List.of()));
  }

  private Occurrences compare(Term.ByteCompare test) throws IOException {
    Occurrences trigger = places(terms.get(test.trigger()));
    if (trigger.count() == 0) {
      return Occurrences.none();
    }
    long start = trigger.lastStart() + test.distance();
    byte[] bytes = content.bytes(start, test.format().length());
    OptionalLong number =
        bytes.length == test.format().length() ? test.format().read(bytes) : OptionalLong.empty();
    boolean holds =
        number.isPresent()
            && test.comparisons().stream()
                .allMatch(each -> each.relation().holds(number.getAsLong(), each.value()));
    return holds ? Occurrences.of(new Span(start, start + bytes.length), 1) : Occurrences.none();
  }

  @Override
  public @Nullable Object fact(Access.Fact fact) throws IOException {
    return switch (fact) {
      case SIZE -> content.size();
      case ENTRY_POINT -> Modules.entryPoint(content);
      case PATH -> LineText.encoded(subject.path());
      case NAME -> name();
      case EXTENSION ->
          name().lastIndexOf('.') > 0 ? name().substring(name().lastIndexOf('.')) : "";
    };
  }

  private String name() {
    return LineText.encoded(subject.path().substring(subject.path().lastIndexOf('/') + 1));
  }

  @Override
  public long read(long position, int length) throws IOException {
    if (position < 0 || position > content.size() - length) {
      return -1;
    } else if (position < blockStart || position + length > blockStart + block.length) {
      blockStart = position - position % BLOCK;
      block = content.bytes(blockStart, BLOCK + Integer.BYTES);
    }
    long value = 0;
    for (int i = length - 1; i >= 0; i--) {
      value = value << Byte.SIZE | (block[(int) (position - blockStart) + i] & 0xff);
    }
    return value;
  }

  @Override
  public Instance module(String name) {
    return modules.computeIfAbsent(name, key -> Modules.open(name, content));
  }

  @Override
  public boolean matches(Expression expression, String text) throws IOException {
    checkTime();
    byte[] bytes = text.getBytes(ISO_8859_1);
    return new Search(expression, bytes, 0, bytes.length, true, true, deadline)
            .find(0, bytes.length)
        >= 0;
  }

  @Override
  public Map<Integer, @Nullable Object> variables() {
    return variables;
  }

  @Override
  public void checkTime() throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException();
    } else if (!timed) {
      timed = true;
      deadline = RegexSearch.deadlineFor(content.size());
    } else if (System.nanoTime() - deadline > 0) {
      throw new LimitException(ProblemCode.TIME_LIMIT, "its condition ran out of time");
    }
  }
}
