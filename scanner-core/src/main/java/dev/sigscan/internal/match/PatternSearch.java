package dev.sigscan.internal.match;

import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.Chain;
import dev.sigscan.internal.index.Gate;
import dev.sigscan.internal.signature.Detail;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Term;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the occurrences of the patterns of gated rules, each by the cheapest sufficient means. */
final class PatternSearch {
  /** The most occurrences that one content's hits list. */
  static final int MAX_LISTED = 1_000_000;

  /**
   * Counting by the suffix links reads every byte slowly, but costs nothing for each occurrence.
   */
  private static final int FEW_COUNTS = 32;

  private final Subject subject;
  private final Window window;
  private final Verifier verifier;
  private final Map<Gate, Span> gates;
  private final Map<Pattern, Detail> wanted = new LinkedHashMap<>();
  private final Map<Pattern, Occurrences> results = new HashMap<>();

  PatternSearch(Subject subject, Window window, Verifier verifier, Map<Gate, Span> gates) {
    this.subject = subject;
    this.window = window;
    this.verifier = verifier;
    this.gates = gates;
  }

  void want(Pattern pattern, Detail detail) {
    wanted.merge(pattern, detail, Detail::orMore);
  }

  Occurrences result(Pattern pattern) {
    return Objects.requireNonNull(results.get(pattern), "the pattern was not asked for");
  }

  Occurrences result(Term.Patterns spellings) {
    return Occurrences.union(spellings.variants().stream().map(this::result).toList());
  }

  void run() throws IOException {
    OccurrencePass pass = new OccurrencePass(subject, window, verifier);
    Occurrences.Allowance allowance = new Occurrences.Allowance(MAX_LISTED);
    Map<Pattern, Span> literals = new LinkedHashMap<>();
    boolean manyCounts = Collections.frequency(wanted.values(), Detail.COUNT) > FEW_COUNTS;
    for (Map.Entry<Pattern, Detail> entry : wanted.entrySet()) {
      Pattern pattern = entry.getKey();
      Detail detail = entry.getValue();
      Span first = detail == Detail.ALL ? null : firstAsGate(pattern);
      if (first != null && detail == Detail.FIRST) {
        results.put(pattern, Occurrences.of(first, 1));
      } else if (first != null && manyCounts && pattern.literal() != null) {
        literals.put(pattern, first);
      } else {
        Occurrences occurrences = new Occurrences(detail == Detail.ALL ? allowance : null);
        results.put(pattern, occurrences);
        pass.add(pattern, occurrences);
      }
    }
    pass.run();
    if (!literals.isEmpty()) {
      count(literals);
    }
  }

  /** The first occurrence, if the gate pass has already found it. */
  private @Nullable Span firstAsGate(Pattern pattern) {
    Chain chain = window.preparations.chain(pattern);
    return chain.gaps().isEmpty() && chain.fragments().get(0).isFoundInOrder()
        ? gates.get(Gate.of(pattern, chain, 0))
        : null;
  }

  private void count(Map<Pattern, Span> literals) throws IOException {
    List<byte[]> strings =
        literals.keySet().stream()
            .map(pattern -> Objects.requireNonNull(pattern.literal()))
            .map(bytes -> bytes.copy(0, bytes.length()))
            .toList();
    Automaton.Counter counter = new Automaton(strings, false).new Counter();
    Content content = subject.content();
    int chunk = window.chunkFor(0);
    for (long start = 0; start < content.size(); start += chunk) {
      window.load(content, start, chunk, 0);
      counter.feed(window.bytes, window.from, window.to);
    }
    long[] counts = counter.counts();
    int next = 0;
    for (Map.Entry<Pattern, Span> literal : literals.entrySet()) {
      results.put(literal.getKey(), Occurrences.of(literal.getValue(), counts[next++]));
    }
  }
}
