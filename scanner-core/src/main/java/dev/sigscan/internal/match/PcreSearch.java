package dev.sigscan.internal.match;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.match.pattern.Occurrences;
import dev.sigscan.internal.match.pattern.Span;
import dev.sigscan.internal.match.pattern.TypedContent;
import dev.sigscan.internal.regex.RegexMatcher;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.signature.Term;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/**
 * Runs the regular expressions of ClamAV's logical signatures over one content, which it reads into
 * memory on first use.
 */
final class PcreSearch {
  /** Larger content is searched in overlapping pieces, which can miss a very long match. */
  private static final int LARGEST_WHOLE =
      (int) Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 16);

  private static final int OVERLAP = LARGEST_WHOLE / 8;

  /** One expression may take this long, and {@link #NANOS_PER_BYTE} more for each byte. */
  private static final long BASE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final long NANOS_PER_BYTE = 500;

  private final TypedContent input;
  private final Content content;
  private byte[] piece = new byte[0];
  private long pieceStart = -1;

  PcreSearch(TypedContent input) {
    this.input = input;
    content = input.content();
  }

  /** When a search of so many bytes that starts now must end, by {@link System#nanoTime()}. */
  static long deadlineFor(long bytes) {
    return System.nanoTime() + BASE_NANOS + NANOS_PER_BYTE * Math.min(bytes, 1L << 32);
  }

  Occurrences find(Term.Pcre term) throws IOException {
    Span allowed = input.starts(term.offset());
    if (allowed.length() == 0 || allowed.from() >= content.size()) {
      return Occurrences.none();
    }
    boolean shifted = term.offset().shift() > 0 || allowed.length() > 1;
    boolean anchored = term.expression().isAnchored() || (!shifted && !term.rolling());
    long end =
        shifted && term.encompassed() ? Math.min(content.size(), allowed.to() - 1) : content.size();
    long lastStart =
        anchored
            ? allowed.from()
            : shifted && !term.rolling() ? Math.min(end, allowed.to() - 1) : end;
    return find(term, new Span(allowed.from(), end), lastStart);
  }

  /** As in ClamAV, the expression sees nothing outside {@code range}. */
  private Occurrences find(Term.Pcre term, Span range, long lastStart) throws IOException {
    long deadline = deadlineFor(range.length());
    Span first = null;
    long count = 0;
    boolean seenWhole = true;
    for (long next = range.from(); next <= lastStart && (count == 0 || term.global()); ) {
      load(next);
      int to = (int) Math.min(piece.length, range.to() - pieceStart);
      boolean last = pieceStart + to == range.to();
      int from = (int) Math.max(0, range.from() - pieceStart);
      RegexMatcher search =
          new RegexMatcher(
              term.expression(), piece, from, to, pieceStart <= range.from(), last, deadline);
      int lastHere = (int) Math.min(last ? to : to - OVERLAP, lastStart - pieceStart);
      for (int at;
          (count == 0 || term.global())
              && (at = search.find((int) (next - pieceStart), lastHere)) >= 0;
          count++) {
        first =
            first != null ? first : new Span(pieceStart + at, pieceStart + at + search.length());
        next = pieceStart + at + Math.max(1, search.length());
      }
      next = Math.max(next, pieceStart + lastHere + 1);
      seenWhole &= last;
    }
    if (first == null && !seenWhole) {
      throw new LimitException(
          ProblemCode.REGEX_LIMIT,
          "its regular expression sees at most " + LARGEST_WHOLE + " bytes at once");
    }
    return first == null ? Occurrences.none() : Occurrences.of(first, count);
  }

  private void load(long position) throws IOException {
    long start = content.size() <= LARGEST_WHOLE ? 0 : Math.max(0, position - OVERLAP);
    if (start != pieceStart) {
      piece = content.bytes(start, LARGEST_WHOLE);
      pieceStart = start;
    }
  }
}
