package dev.sigscan.internal.regex;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.io.InterruptedIOException;
import org.joni.Matcher;
import org.joni.Option;

/** Searches one array for one expression, until a deadline. */
public final class RegexMatcher {
  private static final int FIRST_SLICE = 1 << 12;
  private static final int LARGEST_SLICE = 1 << 17;

  private final Matcher matcher;
  private final int base;
  private final int limit;
  private final int options;
  private final long deadline;
  private int length;

  /**
   * Prepares to search the bytes from {@code from} to {@code to}.
   *
   * @param first whether the range starts where the whole subject does
   * @param last whether it ends where the whole subject does
   * @param deadline by {@link System#nanoTime()}
   */
  public RegexMatcher(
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

  /** The start of the first match that starts from {@code from} to {@code lastStart}, or -1. */
  public int find(int from, int lastStart) throws IOException {
    // Joni looks at the clock only within one long attempt, so many short ones go in slices.
    for (int slice = FIRST_SLICE;
        from <= Math.min(lastStart, limit);
        slice = Math.min(2 * slice, LARGEST_SLICE)) {
      int to = (int) Math.min(Math.min(lastStart + 1L, limit), (long) from + slice);
      int start = attempt(from, from == lastStart ? from : to);
      if (start >= 0) {
        return start <= lastStart ? start : -1;
      }
      from = Math.max(to, from + 1);
    }
    return -1;
  }

  /** The length of the match found last. */
  public int length() {
    return length;
  }

  private int matchAt(int position) throws InterruptedException {
    // Only a search starts Joni's clock. One outside the subject does nothing else.
    matcher.searchInterruptible(limit + 1, limit + 1, options);
    return matcher.matchInterruptible(position, limit, options);
  }

  private int attempt(int from, int to) throws IOException {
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
    throw new LimitException(ProblemCode.REGEX_LIMIT, "its regular expression ran out of time");
  }
}
