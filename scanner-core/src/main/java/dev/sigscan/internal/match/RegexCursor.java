package dev.sigscan.internal.match;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.match.pattern.ChunkBuffer;
import dev.sigscan.internal.match.pattern.Span;
import dev.sigscan.internal.regex.RegexMatcher;
import dev.sigscan.internal.signature.BoundaryKind;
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
  private final ChunkBuffer buffer;
  private final long deadline;
  private long position;
  private long chunkEnd;

  RegexCursor(
      Term.Regex regex, Content content, PossibleStarts starts, ChunkBuffer buffer, long deadline) {
    this.regex = regex;
    this.content = content;
    this.starts = starts;
    this.buffer = buffer;
    this.deadline = deadline;
  }

  /** The match with the next start, or null. As in yara, an empty match is none. */
  @Nullable Span next() throws IOException {
    for (Span range; (range = starts.from(position)) != null; ) {
      if (range.from() >= chunkEnd) {
        buffer.load(content, range.from(), buffer.chunkFor(0), LONGEST_MATCH);
        chunkEnd = buffer.base + buffer.to;
      }
      int last = buffer.clamp(range.to()) - 1;
      RegexMatcher search = searchFor(last);
      int start = search.find(buffer.clamp(range.from()), last);
      position = buffer.base + (start < 0 ? last : start) + 1;
      if (start >= 0 && search.length() > LONGEST_MATCH) {
        // That search saw further than this start may.
        search = searchFor(start);
        start = search.find(start, start);
      }
      if (start >= 0 && search.length() > 0 && fitsWord(start, start + search.length())) {
        return new Span(buffer.base + start, buffer.base + start + search.length());
      }
    }
    return null;
  }

  private RegexMatcher searchFor(int lastStart) {
    int end = Math.min(buffer.length, lastStart + LONGEST_MATCH);
    return new RegexMatcher(
        regex.expression(),
        buffer.bytes,
        0,
        end,
        buffer.base == 0,
        buffer.base + end == content.size(),
        deadline);
  }

  private boolean fitsWord(int from, int to) {
    return !regex.wholeWord()
        || (holds(
                regex.wide()
                    ? BoundaryKind.AFTER_NON_WIDE_ALPHANUMERIC
                    : BoundaryKind.AFTER_NON_ALPHANUMERIC,
                from)
            && holds(
                regex.wide()
                    ? BoundaryKind.BEFORE_NON_WIDE_ALPHANUMERIC
                    : BoundaryKind.BEFORE_NON_ALPHANUMERIC,
                to));
  }

  private boolean holds(BoundaryKind edge, int at) {
    return edge.holds(
        buffer.byteOrOutside(at - 2),
        buffer.byteOrOutside(at - 1),
        buffer.byteOrOutside(at),
        buffer.byteOrOutside(at + 1));
  }
}
