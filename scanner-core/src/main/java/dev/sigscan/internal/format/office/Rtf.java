package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;

/** Finds the object data of an RTF document, through the noise that Word tolerates in it. */
public final class Rtf extends Format {
  private static final int MAX_NESTING = 32;

  public Rtf() {
    super("RTF", FileType.RTF, Magic.text("{\\rt"));
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    RtfTokens tokens = new RtfTokens(content.stream());
    for (int token; (token = tokens.next()) != RtfTokens.END; ) {
      if (token == RtfTokens.WORD && tokens.word().equals("objdata")) {
        object(tokens, sink, 0);
      } else if (token == RtfTokens.BINARY) {
        tokens.copyBinary(OutputStream.nullOutputStream());
      }
    }
  }

  private static void object(RtfTokens tokens, MemberSink sink, int nesting) throws IOException {
    if (nesting > MAX_NESTING) {
      throw new LimitException(ProblemCode.DEPTH_LIMIT, "RTF objects are nested too deeply");
    }
    try (Spool data = sink.spool()) {
      decode(tokens, data, sink, nesting);
      Ole1.unwrap(data.content(), sink);
    }
  }

  /** Reads to the end of the group. Groups marked with a star do not count towards the data. */
  private static void decode(RtfTokens tokens, Spool data, MemberSink sink, int nesting)
      throws IOException {
    long depth = 1;
    long ignoredFrom = Long.MAX_VALUE;
    int high = -1;
    for (int token; depth > 0 && (token = tokens.next()) != RtfTokens.END; ) {
      boolean counts = depth < ignoredFrom;
      if (token == '{') {
        depth++;
      } else if (token == '}') {
        ignoredFrom = --depth < ignoredFrom ? Long.MAX_VALUE : ignoredFrom;
      } else if (token == RtfTokens.BINARY) {
        tokens.copyBinary(counts ? data : OutputStream.nullOutputStream());
      } else if (token == RtfTokens.WORD && tokens.word().equals("objdata")) {
        object(tokens, sink, nesting + 1);
        ignoredFrom = --depth < ignoredFrom ? Long.MAX_VALUE : ignoredFrom;
      } else if (counts && token == RtfTokens.STAR && depth > 1) {
        ignoredFrom = depth;
      } else if (counts && token == RtfTokens.ESCAPED_BYTE) {
        // Word forgets half a byte here.
        high = -1;
      } else if (counts && HexFormat.isHexDigit(token)) {
        if (high >= 0) {
          data.write(high << 4 | HexFormat.fromHexDigit(token));
        }
        high = high >= 0 ? -1 : HexFormat.fromHexDigit(token);
      }
    }
  }
}
