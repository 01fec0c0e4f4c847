package dev.sigscan.internal.format.text;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the uuencoded and BinHex files in a text. */
public final class EncodedText extends Format {
  private static final Pattern BEGIN = Pattern.compile("begin [0-7]{3,4} (.+)", Pattern.DOTALL);
  private static final String BINHEX = "(This file must be converted with BinHex";

  public EncodedText() {
    super(
        "encoded text",
        FileType.UUENCODED,
        Magic.text("begin "),
        Magic.text(BINHEX + " 4.0)").typed(FileType.BINHEX));
  }

  @Override
  public boolean hasType(FileType other) {
    return other == FileType.UUENCODED || other == FileType.BINHEX;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Lines lines = new Lines(content);
    for (String line; (line = lines.next()) != null; ) {
      Matcher begin = BEGIN.matcher(line);
      if (begin.matches()) {
        uudecode(begin.group(1), lines, sink);
      } else if (line.startsWith(BINHEX)) {
        BinHex.unpack(lines, sink);
      }
    }
  }

  /** Whether the text's own type brings it here. */
  public static boolean starts(String head) {
    return head.startsWith("begin ") || head.startsWith(BINHEX + " 4.0)");
  }

  public static void uudecode(String name, Lines lines, MemberSink sink) throws IOException {
    try (Spool data = sink.spool()) {
      // Lower-case letters are not in the alphabet, so "end" and the next "begin" stop this.
      for (String line; lines.peek() <= '`' && (line = lines.next()) != null; ) {
        int length = sixBits(line, 0);
        for (int i = 0; i < length; i++) {
          int at = 1 + i / 3 * 4 + i % 3;
          data.write((sixBits(line, at) << 6 | sixBits(line, at + 1)) >> (4 - i % 3 * 2));
        }
      }
      sink.content(Member.named(name), data.content());
      if (data.size() > 0 && lines.peek() != 'e') {
        sink.problem(ProblemCode.DAMAGED, "uuencoded data has no end line");
      }
    }
  }

  /** Spaces, which are zeros, may have been trimmed from the line. */
  private static int sixBits(String line, int at) {
    return at < line.length() ? (line.charAt(at) - ' ') & 63 : 0;
  }
}
