package dev.sigscan.internal.format.office.rtf;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.IOException;
import java.io.OutputStream;

/** Splits RTF into plain bytes, which stand for themselves, and controls, which are negative. */
final class RtfTokenizer {
  static final int END = -1;
  static final int WORD = -2;
  static final int BINARY = -3;
  static final int STAR = -4;

  /** A byte in hex, which is the parameter. */
  static final int ESCAPED_BYTE = -5;

  /** Any other character after a backslash, which is the parameter. */
  static final int SYMBOL = -6;

  static final long NO_PARAMETER = Long.MIN_VALUE;
  private static final int LONGEST_WORD = 254;

  private final ContentCursor in;
  private final long size;
  private final StringBuilder letters = new StringBuilder();
  private String word = "";
  private long parameter;
  private long binaryLeft;

  RtfTokenizer(Content content) {
    in = new ContentCursor(content);
    size = content.size();
  }

  long position() {
    return in.position();
  }

  void seek(long position) {
    in.seek(position);
    binaryLeft = 0;
  }

  /** Raw bytes that were not taken are passed over. */
  int next() throws IOException {
    if (binaryLeft > 0) {
      seek(position() + binaryLeft);
    }
    int c = in.read();
    if (c != '\\') {
      return c;
    }
    c = in.read();
    if (Ascii.isLetter(c)) {
      readWord(c);
      if (!word.equals("bin")) {
        return WORD;
      }
      // A length beyond the end must not hide the rest.
      binaryLeft = parameter > size - position() ? 0 : parameter;
      return BINARY;
    } else if (c == '\'') {
      parameter = (Character.digit(in.read(), 16) << 4 | Character.digit(in.read(), 16)) & 0xffL;
      return ESCAPED_BYTE;
    }
    parameter = c;
    return c == '*' ? STAR : SYMBOL;
  }

  String word() {
    return word;
  }

  long parameter() {
    return parameter;
  }

  /** Takes the raw bytes that follow a {@link #BINARY} token. */
  void copyBinary(OutputStream out) throws IOException {
    for (; binaryLeft > 0; binaryLeft--) {
      out.write(in.read());
    }
  }

  private void readWord(int first) throws IOException {
    letters.setLength(0);
    int c = first;
    for (; Ascii.isLetter(c) && letters.length() < LONGEST_WORD; c = in.read()) {
      letters.append((char) c);
    }
    word = letters.toString();
    boolean negative = c == '-';
    parameter = NO_PARAMETER;
    for (c = negative ? in.read() : c; c >= '0' && c <= '9'; c = in.read()) {
      parameter = Math.min(Math.max(0, parameter) * 10 + c - '0', Integer.MAX_VALUE);
    }
    parameter = negative ? -parameter : parameter;
    if (c != ' ' && c >= 0) {
      in.seek(position() - 1);
    }
  }
}
