package dev.sigscan.internal.regex;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.io.InterruptedIOException;
import org.joni.Matcher;
import org.joni.Option;

/** Searches one array for one expression with Joni, which backtracks, until a deadline. */
final class JoniSearch {
  private final Matcher matcher;
  private final int base;
  private final int limit;
  private final int options;
  private final long deadline;
  private int length;

  /** The parameters are those of {@link RegexMatcher}. */
  JoniSearch(
      PcreExpression expression,
      byte[] bytes,
      int from,
      int to,
      boolean first,
      boolean last,
      long deadline) {
    matcher = expression.matcher(bytes, from, to);
    base = from;
    limit = to;
    options =
        (first ? 0 : Option.NOTBOL | Option.NOTBOS) | (last ? 0 : Option.NOTEOL | Option.NOTEOS);
    this.deadline = deadline;
  }

  /** The length of the match found last. */
  int length() {
    return length;
  }

  private int matchAt(int position) throws InterruptedException {
    // Only a search starts Joni's clock. One outside the subject does nothing else.
    matcher.searchInterruptible(limit + 1, limit + 1, options);
    return matcher.matchInterruptible(position, limit, options);
  }

  /** The start of the first match from {@code from} to about {@code to}, or -1. */
  int attempt(int from, int to) throws IOException {
    long left = deadline - System.nanoTime();
    matcher.setTimeout(Math.max(1, left));
    try {
      int result =
          left <= 0
              ? Matcher.INTERRUPTED
              : from == to ? matchAt(from) : matcher.searchInterruptible(from, to, options);
      if (result >= 0) {
        length = matcher.getEnd() - matcher.getBegin();
        return base + matcher.getBegin();
      } else if (result == Matcher.FAILED) {
        return -1;
      }
    } catch (InterruptedException e) {
      // Joni signals its own time-out in this way too.
      if (deadline - System.nanoTime() > 0) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    } catch (OutOfMemoryError e) {
      throw new LimitException(ProblemCode.REGEX_LIMIT, "its regular expression ran out of memory");
    }
    throw WorkMeter.outOfTime();
  }
}
