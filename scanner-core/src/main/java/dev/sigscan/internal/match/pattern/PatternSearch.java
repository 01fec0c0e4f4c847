package dev.sigscan.internal.match.pattern;

import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.gate.FragmentChain;
import dev.sigscan.internal.index.gate.Gate;
import dev.sigscan.internal.signature.OccurrenceDetail;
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

/**
 * The second pass over a content: it finds where the patterns of the candidate rules occur, each by
 * the cheapest means that tells enough.
 */
public final class PatternSearch {
  /** The most occurrences that one content's hits list. */
  public static final int MAX_LISTED = 1_000_000;

  /**
   * Counting by the suffix links reads every byte slowly, but costs nothing for each occurrence.
   */
  private static final int FEW_COUNTS = 32;

  private final TypedContent input;
  private final ChunkBuffer buffer;
  private final FragmentVerifier verifier;
  private final Map<Gate, Span> gates;
  private final Map<Pattern, OccurrenceDetail> wanted = new LinkedHashMap<>();
  private final Map<Pattern, Occurrences> results = new HashMap<>();

  public PatternSearch(
      TypedContent input, ChunkBuffer buffer, FragmentVerifier verifier, Map<Gate, Span> gates) {
    this.input = input;
    this.buffer = buffer;
    this.verifier = verifier;
    this.gates = gates;
  }

  public void want(Pattern pattern, OccurrenceDetail detail) {
    wanted.merge(pattern, detail, OccurrenceDetail::orMore);
  }

  public Occurrences result(Pattern pattern) {
    return Objects.requireNonNull(results.get(pattern), "the pattern was not asked for");
  }

  public Occurrences result(Term.Patterns spellings) {
    return Occurrences.union(spellings.variants().stream().map(this::result).toList());
  }

  public void run() throws IOException {
    OccurrencePass pass = new OccurrencePass(input, buffer, verifier);
    Occurrences.Allowance allowance = new Occurrences.Allowance(MAX_LISTED);
    Map<Pattern, Span> literals = new LinkedHashMap<>();
    boolean manyCounts =
        Collections.frequency(wanted.values(), OccurrenceDetail.COUNT) > FEW_COUNTS;
    for (Map.Entry<Pattern, OccurrenceDetail> entry : wanted.entrySet()) {
      Pattern pattern = entry.getKey();
      OccurrenceDetail detail = entry.getValue();
      Span first = detail == OccurrenceDetail.ALL ? null : firstAsGate(pattern);
      if (first != null && detail == OccurrenceDetail.FIRST) {
        results.put(pattern, Occurrences.of(first, 1));
      } else if (first != null && manyCounts && pattern.literal() != null) {
        literals.put(pattern, first);
      } else {
        Occurrences occurrences =
            new Occurrences(detail == OccurrenceDetail.ALL ? allowance : null);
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
    FragmentChain chain = buffer.cache.chain(pattern);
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
    Content content = input.content();
    int chunk = buffer.chunkFor(0);
    for (long start = 0; start < content.size(); start += chunk) {
      buffer.load(content, start, chunk, 0);
      counter.feed(buffer.bytes, buffer.from, buffer.to);
    }
    long[] counts = counter.counts();
    int next = 0;
    for (Map.Entry<Pattern, Span> literal : literals.entrySet()) {
      results.put(literal.getKey(), Occurrences.of(literal.getValue(), counts[next++]));
    }
  }
}
