package dev.sigscan.internal.match;

import dev.sigscan.internal.report.ScanHit;
import java.util.List;

/**
 * One signature's result on one content.
 *
 * @param spans the first occurrence, followed by more if all were asked for
 * @param count the number of occurrences; only a lower bound unless counts or all were asked for
 */
public record Match(String signature, List<Span> spans, long count, ScanHit.Details details) {
  public static Match once(String signature, Span span) {
    return new Match(signature, List.of(span), 1, ScanHit.Details.NONE);
  }
}
