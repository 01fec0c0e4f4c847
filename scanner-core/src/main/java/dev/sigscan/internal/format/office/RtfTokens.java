package dev.sigscan.internal.format.office;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;

/** Splits RTF into plain bytes, which stand for themselves, and controls, which are negative. */
final class RtfTokens {
  static final int END = -1;
  static final int WORD = -2;
  static final int BINARY = -3;
  static final int STAR = -4;
  static final int ESCAPED_BYTE = -5;
  private static final int SYMBOL = -6;
  private static final int MAX_WORD = 254;

  private final PushbackInputStream in;
  private final StringBuilder word = new StringBuilder();
  private long parameter;

  RtfTokens(InputStream in) {
    this.in = new PushbackInputStream(in);
  }

  int next() throws IOException {
    int c = in.read();
    if (c != '\\') {
      return c;
    }
    c = in.read();
    if (isLetter(c)) {
      readWord(c);
      return "bin".contentEquals(word) ? BINARY : WORD;
    }
    if (c == '\'') {
      in.readNBytes(2);
      return ESCAPED_BYTE;
    }
    return c == '*' ? STAR : SYMBOL;
  }

  String word() {
    return word.toString();
  }

  /** Takes the raw bytes that follow a {@link #BINARY} token. */
  void copyBinary(OutputStream out) throws IOException {
    for (int c; parameter-- > 0 && (c = in.read()) >= 0; ) {
      out.write(c);
    }
  }

  private void readWord(int first) throws IOException {
    word.setLength(0);
    int c = first;
    for (; isLetter(c) && word.length() < MAX_WORD; c = in.read()) {
      word.append((char) c);
    }
    boolean negative = c == '-';
    parameter = 0;
    for (c = negative ? in.read() : c; c >= '0' && c <= '9'; c = in.read()) {
      parameter = Math.min(parameter * 10 + c - '0', Integer.MAX_VALUE);
    }
    parameter = negative ? 0 : parameter;
    if (c != ' ' && c >= 0) {
      in.unread(c);
    }
  }

  private static boolean isLetter(int c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
  }
}
