package dev.sigscan.internal.match;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.module.Instance;
import dev.sigscan.internal.module.Modules;
import dev.sigscan.internal.regex.Expression;
import dev.sigscan.internal.regex.Search;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import dev.sigscan.internal.signature.Detail;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.internal.signature.clamav.LineText;
import dev.sigscan.internal.signature.formula.Access;
import dev.sigscan.internal.signature.formula.Evidence;
import dev.sigscan.internal.signature.formula.Formula;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The evidence about one content, for one rule after another. */
final class Facts implements Evidence {

  private static final int BLOCK = 4096;

  private final Subject subject;
  private final Content content;
  private final PatternSearch patterns;
  private final NeedleSearch regexes;
  private final IdentityHashMap<Term, Detail> wanted = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Occurrences> found = new IdentityHashMap<>();
  private final Map<String, Instance> modules = new HashMap<>();
  private final Map<Integer, @Nullable Object> variables = new HashMap<>();
  private byte[] block = new byte[0];
  private long blockStart;
  private boolean timed;
  private long deadline;

  Facts(Subject subject, PatternSearch patterns) {
    this.subject = subject;
    this.patterns = patterns;
    content = subject.content();
    regexes = new NeedleSearch(subject, patterns);
  }

  /** Comes before the patterns are searched for. */
  void want(Term term, Detail detail) {
    wanted.merge(term, detail, Detail::orMore);
    if (term instanceof Term.Regexes expressions) {
      regexes.want(expressions);
    } else {
      ((Term.Patterns) term).variants().forEach(pattern -> patterns.want(pattern, detail));
    }
  }

  /** Gives the formula a time allowance of its own. */
  boolean decide(Formula formula) throws IOException {
    timed = false;
    return formula.holds(this);
  }

  @Override
  public Occurrences places(Term term) throws IOException {
    Occurrences result = found.get(term);
    if (result == null) {
      result =
          term instanceof Term.Regexes expressions
              ? regexes.find(expressions, Objects.requireNonNull(wanted.get(term)))
              : patterns.result((Term.Patterns) term);
      found.put(term, result);
    }
    return result;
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
