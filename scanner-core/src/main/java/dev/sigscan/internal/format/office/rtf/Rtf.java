package dev.sigscan.internal.format.office.rtf;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Digests;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.office.rtf.RtfHexDecoder.OddNibble;
import dev.sigscan.internal.format.office.rtf.RtfHexDecoder.SkippedGroups;
import dev.sigscan.internal.report.LimitException;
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
    RtfTokenizer tokens = new RtfTokenizer(content);
    RtfTokenizer inner = new RtfTokenizer(content);
    // Where the data groups end that the position lies in.
    Deque<Long> ends = new ArrayDeque<>();
    boolean html = false;
    for (int token; (token = tokens.next()) != RtfTokenizer.END; ) {
      if (token != RtfTokenizer.WORD) {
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
      sink.written(MemberInfo.named("body.html"), out -> EncapsulatedHtml.write(content, out));
    }
  }

  /** Reads the data as Word does, and in the other ways if they can differ. Returns its end. */
  private static long readGroup(String kind, long start, RtfTokenizer tokens, MemberSink sink)
      throws IOException {
    RtfHexDecoder usual =
        new RtfHexDecoder(SkippedGroups.DESTINATIONS_AND_STARRED, OddNibble.FORGOTTEN);
    Set<String> seen = new HashSet<>();
    give(kind, start, usual, tokens, seen, sink);
    long end = tokens.position();
    if (usual.wasPlain()) {
      sink.understood(start, end);
    }

    if (usual.hadInnerData() || usual.hadStrayHalf()) {
      for (SkippedGroups skipped :
          usual.hadInnerData() ? List.of(SkippedGroups.values()) : List.of(SkippedGroups.ALL)) {
        for (OddNibble halves : OddNibble.values()) {
          RtfHexDecoder other = new RtfHexDecoder(skipped, halves);
          give(kind, start, other, tokens, seen, sink.guessing());
          if (halves == OddNibble.FORGOTTEN && !other.hadStrayHalf()) {
            break;
          }
        }
      }
    }
    return end;
  }

  private static void give(
      String kind,
      long start,
      RtfHexDecoder reading,
      RtfTokenizer tokens,
      Set<String> seen,
      MemberSink sink)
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
        if (!Ole1Object.unwrap(data, sink) && !reading.wasClosed()) {
          sink.problem(ProblemCode.DAMAGED, "an RTF object is cut short");
        }
      } else {
        sink.content(MemberInfo.named(kind.equals("pict") ? "picture" : kind), data);
      }
    }
  }
}
