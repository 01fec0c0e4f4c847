package dev.sigscan.internal.match;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.regex.Search;
import dev.sigscan.internal.signature.Edge;
import dev.sigscan.internal.signature.Term;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Steps through the matches of one spelling of a YARA expression, trying no start twice. */
final class RegexCursor {
  /** A match sees this many bytes from its start. yara sees as many each way from its atom. */
  static final int LONGEST_MATCH = 4096;

  private final Term.Regex regex;
  private final Content content;
  private final PossibleStarts starts;
  private final Window window;
  private final long deadline;
  private long position;
  private long chunkEnd;

  RegexCursor(
      Term.Regex regex, Content content, PossibleStarts starts, Window window, long deadline) {
    this.regex = regex;
    this.content = content;
    this.starts = starts;
    this.window = window;
    this.deadline = deadline;
  }

  /** The match with the next start, or null. As in yara, an empty match is none. */
  @Nullable Span next() throws IOException {
    for (Span range; (range = starts.from(position)) != null; ) {
      if (range.from() >= chunkEnd) {
        window.load(content, range.from(), window.chunkFor(0), LONGEST_MATCH);
        chunkEnd = window.base + window.to;
      }
      int last = window.clamp(range.to()) - 1;
      Search search = searchFor(last);
      int start = search.find(window.clamp(range.from()), last);
      position = window.base + (start < 0 ? last : start) + 1;
      if (start >= 0 && search.length() > LONGEST_MATCH) {
        // That search saw further than this start may.
        search = searchFor(start);
        start = search.find(start, start);
      }
      if (start >= 0 && search.length() > 0 && fitsWord(start, start + search.length())) {
        return new Span(window.base + start, window.base + start + search.length());
      }
    }
    return null;
  }

  private Search searchFor(int lastStart) {
    int end = Math.min(window.length, lastStart + LONGEST_MATCH);
    return new Search(
        regex.expression(),
        window.bytes,
        0,
        end,
        window.base == 0,
        window.base + end == content.size(),
        deadline);
  }

  private boolean fitsWord(int from, int to) {
    return !regex.wholeWord()
        || (holds(
                regex.wide() ? Edge.AFTER_NON_WIDE_ALPHANUMERIC : Edge.AFTER_NON_ALPHANUMERIC, from)
            && holds(
                regex.wide() ? Edge.BEFORE_NON_WIDE_ALPHANUMERIC : Edge.BEFORE_NON_ALPHANUMERIC,
                to));
  }

  private boolean holds(Edge edge, int at) {
    return edge.holds(
        window.byteOrOutside(at - 2),
        window.byteOrOutside(at - 1),
        window.byteOrOutside(at),
        window.byteOrOutside(at + 1));
  }
}
