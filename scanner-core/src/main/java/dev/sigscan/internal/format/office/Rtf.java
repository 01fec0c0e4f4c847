package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Digests;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.office.RtfData.Halves;
import dev.sigscan.internal.format.office.RtfData.Skipped;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * RTF: objects, pictures and other data in hex, and the HTML of a mail that Outlook has wrapped.
 */
public final class Rtf extends Format {
  private static final int MAX_NESTING = 16;

  public Rtf() {
    super("RTF", FileType.RTF, Magic.text("{\\rt"));
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    RtfTokens tokens = new RtfTokens(content);
    RtfTokens inner = new RtfTokens(content);
    // Where the data groups end that the position lies in.
    Deque<Long> ends = new ArrayDeque<>();
    boolean html = false;
    for (int token; (token = tokens.next()) != RtfTokens.END; ) {
      if (token != RtfTokens.WORD) {
        continue;
      }
      html |= tokens.word().equals("fromhtml");
      if (RtfDestinations.DATA.contains(tokens.word())) {
        long start = tokens.position();
        ends.removeIf(end -> end <= start);
        if (ends.size() == MAX_NESTING) {
          throw new LimitException(ProblemCode.DEPTH_LIMIT, "RTF objects are nested too deeply");
        }
        ends.push(readGroup(tokens.word(), start, inner, sink));
      }
    }
    if (html) {
      sink.written(Member.named("body.html"), out -> EncapsulatedHtml.write(content, out));
    }
  }

  /** Reads the data as Word does, and in the other ways if they can differ. Returns its end. */
  private static long readGroup(String kind, long start, RtfTokens tokens, MemberSink sink)
      throws IOException {
    RtfData usual = new RtfData(Skipped.DESTINATIONS_AND_STARRED, Halves.FORGOTTEN);
    Set<String> seen = new HashSet<>();
    give(kind, start, usual, tokens, seen, sink);
    long end = tokens.position();
    if (usual.wasPlain()) {
      sink.understood(start, end);
    }

    if (usual.hadInnerData() || usual.hadStrayHalf()) {
      for (Skipped skipped :
          usual.hadInnerData() ? List.of(Skipped.values()) : List.of(Skipped.ALL)) {
        for (Halves halves : Halves.values()) {
          RtfData other = new RtfData(skipped, halves);
          give(kind, start, other, tokens, seen, sink.guessing());
          if (halves == Halves.FORGOTTEN && !other.hadStrayHalf()) {
            break;
          }
        }
      }
    }
    return end;
  }

  private static void give(
      String kind, long start, RtfData reading, RtfTokens tokens, Set<String> seen, MemberSink sink)
      throws IOException {
    try (Spool spool = sink.spool()) {
      tokens.seek(start);
      reading.decode(tokens, spool);
      Content data = spool.content();
      boolean alone = seen.isEmpty() && !reading.hadInnerData() && !reading.hadStrayHalf();
      if (data.size() == 0 || (!alone && !seen.add(Digests.sha256(data)))) {
        return;
      }
      if (kind.equals("objdata") || kind.equals("datastore")) {
        if (!Ole1.unwrap(data, sink) && !reading.wasClosed()) {
          sink.problem(ProblemCode.DAMAGED, "an RTF object is cut short");
        }
      } else {
        sink.content(Member.named(kind.equals("pict") ? "picture" : kind), data);
      }
    }
  }
}
