package dev.sigscan.internal.match;

import dev.sigscan.Hit;
import dev.sigscan.internal.match.pattern.Span;
import java.util.List;
import java.util.Map;

/**
 * One signature's result on one content.
 *
 * @param spans the first occurrence, followed by more if all were asked for
 * @param count the number of occurrences; only a lower bound unless counts or all were asked for
 */
public record Match(String signature, List<Span> spans, long count, Details details) {
  /** What only the hits of YARA rules have. */
  public record Details(
      List<String> tags, Map<String, Object> meta, List<Hit.StringMatch> strings) {
    public static final Details NONE = new Details(List.of(), Map.of(), List.of());
  }

  public static Match once(String signature, Span span) {
    return new Match(signature, List.of(span), 1, Details.NONE);
  }
}
