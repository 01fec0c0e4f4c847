package dev.sigscan.internal.match;

import static dev.sigscan.internal.regex.PcreExpression.LONGEST_YARA_MATCH;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.regex.DfaSearch;
import dev.sigscan.internal.regex.RegexMatcher;
import dev.sigscan.internal.signature.BoundaryKind;
import dev.sigscan.internal.signature.Term;
import java.io.IOException;
import java.io.InterruptedIOException;
import org.jspecify.annotations.Nullable;

/** Steps through the matches of one spelling of a YARA expression, trying no start twice. */
final class RegexCursor {
  /** The start once there are no more matches. */
  static final long END = Long.MAX_VALUE;

  /** What a word boundary looks at, on either side of a match. */
  private static final int CONTEXT = 2;

  /** A long range of starts is read in chunks this much larger, so that less is read twice. */
  private static final int LONG_RANGE_FACTOR = 8;

  private final Term.Regex regex;
  private final Content content;
  private final PossibleStarts starts;
  private final int chunk;
  private final long deadline;
  private final byte[] bytes;

  /** Null if nested counted repeats make the expression too large for an automaton. */
  private final @Nullable DfaSearch automaton;

  /** The position of {@code bytes[0]} in the content, and the number of valid bytes. */
  private long base;

  private int loaded;
  private long chunkEnd;
  private long start = -1;
  private int backtrackedLength;

  /** What a cursor borrows, so that it allocates little. */
  static final class Workspace {
    private final byte[] bytes =
        new byte[(LONG_RANGE_FACTOR + 1) * LONGEST_YARA_MATCH + 2 * CONTEXT];
    private final DfaSearch search = new DfaSearch();
  }

  /** Stands before the first match. A chunk has at most as many starts as a match has bytes. */
  RegexCursor(
      Term.Regex regex,
      Content content,
      PossibleStarts starts,
      Workspace workspace,
      int chunk,
      long deadline) {
    this.regex = regex;
    this.content = content;
    this.starts = starts;
    this.chunk = chunk;
    this.deadline = deadline;
    bytes = workspace.bytes;
    automaton = regex.expression().hasAutomaton() ? workspace.search : null;
    if (automaton != null) {
      automaton.begin(regex.expression(), deadline);
    }
  }

  /** Where the present match starts, or {@link #END}. */
  long start() {
    return start;
  }

  /** The length of the present match, which may take work to find. */
  int length() throws IOException {
    return automaton != null ? automaton.length() : backtrackedLength;
  }

  /** Moves to the match with the next start. As in yara, an empty match is none. */
  void advance() throws IOException {
    long lastStart = automaton != null && automaton.isAnchored() ? 0 : END;
    for (long position = start + 1; starts.seek(position) && starts.from <= lastStart; ) {
      if (starts.from >= chunkEnd) {
        load();
      }
      int from = (int) (starts.from - base);
      int last = (int) (Math.min(starts.to, chunkEnd) - base) - 1;
      int found = automaton != null ? automaton.find(from, last) : backtrack(from, last);
      if (found >= 0 && (!regex.wholeWord() || fitsWord(found, found + length()))) {
        start = base + found;
        return;
      }
      position = base + (found < 0 ? last : found) + 1;
    }
    start = END;
  }

  private void load() throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException();
    }
    long wanted =
        Math.max(chunk, Math.min(starts.to - starts.from, (long) LONG_RANGE_FACTOR * chunk));
    int reach = automaton != null ? automaton.reach() : LONGEST_YARA_MATCH;
    base = Math.max(0, starts.from - CONTEXT);
    chunkEnd = Math.min(content.size(), starts.from + wanted);
    loaded = (int) (Math.min(content.size(), chunkEnd + reach + CONTEXT) - base);
    content.read(base, bytes, 0, loaded);
    if (automaton != null) {
      automaton.setSubject(
          bytes, 0, loaded, (int) (starts.from - base), (int) (chunkEnd - base) - 1);
    }
  }

  private int backtrack(int from, int last) throws IOException {
    for (int found; from <= last; from = found + 1) {
      RegexMatcher search = backtrackerFor(last);
      found = search.find(from, last);
      if (found < 0) {
        break;
      }
      backtrackedLength = search.length();
      if (backtrackedLength > LONGEST_YARA_MATCH) {
        // That search saw further than this start may.
        search = backtrackerFor(found);
        backtrackedLength = search.find(found, found) < 0 ? 0 : search.length();
      }
      if (backtrackedLength > 0) {
        return found;
      }
    }
    return -1;
  }

  private RegexMatcher backtrackerFor(int lastStart) {
    int end = Math.min(loaded, lastStart + LONGEST_YARA_MATCH);
    return new RegexMatcher(
        regex.expression(), bytes, 0, end, base == 0, base + end == content.size(), deadline);
  }

  private boolean fitsWord(int from, int to) {
    return regex.wide()
        ? holds(BoundaryKind.AFTER_NON_WIDE_ALPHANUMERIC, from)
            && holds(BoundaryKind.BEFORE_NON_WIDE_ALPHANUMERIC, to)
        : holds(BoundaryKind.AFTER_NON_ALPHANUMERIC, from)
            && holds(BoundaryKind.BEFORE_NON_ALPHANUMERIC, to);
  }

  private boolean holds(BoundaryKind edge, int at) {
    return edge.holds(byteAt(at - 2), byteAt(at - 1), byteAt(at), byteAt(at + 1));
  }

  private int byteAt(int index) {
    return index >= 0 && index < loaded ? bytes[index] & 0xff : BoundaryKind.OUTSIDE;
  }
}
