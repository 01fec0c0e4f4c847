package dev.sigscan.internal.format.mail;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.text.TextLineReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;

/** Decodes quoted-printable. Line ends stay as they are, and so does a wrong escape. */
final class QuotedPrintable {
  private QuotedPrintable() {}

  static void decode(Content encoded, OutputStream out) throws IOException {
    TextLineReader in = new TextLineReader(encoded);
    for (int c; (c = in.read()) >= 0; ) {
      if (c != '=') {
        out.write(c);
        continue;
      }
      long after = in.position();
      int high = in.read();
      if (HexFormat.isHexDigit(high) && HexFormat.isHexDigit(in.peek())) {
        out.write(HexFormat.fromHexDigit(high) << 4 | HexFormat.fromHexDigit(in.read()));
      } else if (!skipSoftBreak(in, after)) {
        out.write('=');
        in.seek(after);
      }
    }
  }

  private static boolean skipSoftBreak(TextLineReader in, long start) throws IOException {
    in.seek(start);
    while (in.peek() == ' ' || in.peek() == '\t') {
      in.read();
    }
    boolean soft = in.peek() < 0 || TextLineReader.isLineEnd(in.peek());
    if (soft) {
      in.skipLine();
    }
    return soft;
  }
}
