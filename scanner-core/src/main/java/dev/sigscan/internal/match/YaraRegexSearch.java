package dev.sigscan.internal.match;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.match.pattern.ChunkBuffer;
import dev.sigscan.internal.match.pattern.Occurrences;
import dev.sigscan.internal.match.pattern.PatternSearch;
import dev.sigscan.internal.match.pattern.Span;
import dev.sigscan.internal.match.pattern.TypedContent;
import dev.sigscan.internal.signature.OccurrenceDetail;
import dev.sigscan.internal.signature.Term;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs YARA's regular expressions over one content, only near the literals (needles) of which every
 * match must hold one.
 */
final class YaraRegexSearch {
  private final Content content;
  private final PatternSearch patterns;
  private final int chunk;

  /** One for each variant of a term. */
  private final List<ChunkBuffer> windows = new ArrayList<>();

  private int spansLeft = PatternSearch.MAX_LISTED;

  YaraRegexSearch(TypedContent input, PatternSearch patterns) {
    // A failing attempt may run to the end of the window, so larger chunks would cost more.
    this(input, patterns, RegexCursor.LONGEST_MATCH);
  }

  YaraRegexSearch(TypedContent input, PatternSearch patterns, int chunk) {
    content = input.content();
    this.patterns = patterns;
    this.chunk = chunk;
  }

  /** Asks for the term's needles, before the patterns are searched for. */
  void want(Term.Regexes term) {
    for (Term.Regex variant : term.variants()) {
      variant.needles().forEach(needle -> patterns.want(needle.pattern(), OccurrenceDetail.ALL));
    }
  }

  /**
   * One occurrence for each start of a match; of two variants there, the first gives the length.
   */
  Occurrences find(Term.Regexes term, OccurrenceDetail detail) throws IOException {
    List<RegexCursor> cursors = cursors(term);
    @Nullable Span[] heads = new Span[cursors.size()];
    for (int i = 0; i < heads.length; i++) {
      heads[i] = cursors.get(i).next();
    }
    List<Span> listed = new ArrayList<>();
    long count = 0;
    for (Span match; (match = earliest(heads)) != null; ) {
      if (detail == OccurrenceDetail.FIRST) {
        return Occurrences.of(match, 1);
      } else if (count++ == 0) {
        listed.add(match);
      } else if (detail == OccurrenceDetail.ALL && spansLeft > 0) {
        spansLeft--;
        listed.add(match);
      }
      for (int i = 0; i < heads.length; i++) {
        Span head = heads[i];
        if (head != null && head.from() == match.from()) {
          heads[i] = cursors.get(i).next();
        }
      }
    }
    return Occurrences.of(listed.stream(), count);
  }

  private List<RegexCursor> cursors(Term.Regexes term) {
    long deadline = PcreSearch.deadlineFor(content.size());
    List<RegexCursor> cursors = new ArrayList<>();
    for (Term.Regex variant : term.variants()) {
      if (windows.size() == cursors.size()) {
        windows.add(new ChunkBuffer(chunk));
      }
      PossibleStarts starts = new PossibleStarts(variant.needles(), patterns, content.size());
      cursors.add(new RegexCursor(variant, content, starts, windows.get(cursors.size()), deadline));
    }
    return cursors;
  }

  private static @Nullable Span earliest(@Nullable Span[] spans) {
    Span earliest = null;
    for (Span span : spans) {
      if (span != null && (earliest == null || span.from() < earliest.from())) {
        earliest = span;
      }
    }
    return earliest;
  }
}
