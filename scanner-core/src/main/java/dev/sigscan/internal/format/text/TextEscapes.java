package dev.sigscan.internal.format.text;

import java.io.IOException;
import java.util.HexFormat;

/** Decodes the escapes with which scripts, URLs and XML write one ASCII character as several. */
final class TextEscapes {
  /** What {@link #read} gives for a character outside ASCII. */
  static final int OTHER = 0x80;

  /** How many digits of base64 can end an escape. */
  static final int LONGEST_TAIL = 5;

  private static final int LONGEST_NUMBER = 12;

  private TextEscapes() {}

  static boolean isLead(int c) {
    return c == '\\' || c == '%' || c == '&';
  }

  /** The next character, or -1. What only begins like an escape stands for itself. */
  static int read(TextLineReader in) throws IOException {
    int c = in.read();
    if (!isLead(c)) {
      return c;
    }
    long after = in.position();
    int meant = c == '%' ? hex(in, 2) : c == '&' ? reference(in) : backslash(in);
    if (meant < 0) {
      in.seek(after);
      return c;
    }
    return Math.min(meant, OTHER);
  }

  /** The value of exactly so many hex digits, or -1. */
  static int hex(TextLineReader in, int digits) throws IOException {
    int value = 0;
    for (int i = 0; i < digits; i++) {
      int c = in.read();
      if (!HexFormat.isHexDigit(c)) {
        return -1;
      }
      value = value << 4 | HexFormat.fromHexDigit(c);
    }
    return value;
  }

  private static int backslash(TextLineReader in) throws IOException {
    int c = in.read();
    return switch (c) {
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'x' -> hex(in, 2);
      case 'u' -> hex(in, 4);
      case '/', '+', '=', '"', '\'', '\n', '\r' -> c;
      default -> -1;
    };
  }

  private static int reference(TextLineReader in) throws IOException {
    if (in.read() != '#') {
      return -1;
    }
    int radix = in.isAt("x") ? 16 : 10;
    in.seek(in.position() + (radix == 16 ? 1 : 0));
    int value = -1;
    for (int i = 0, digit;
        i < LONGEST_NUMBER && (digit = Character.digit(in.peek(), radix)) >= 0;
        i++) {
      value = Math.min(OTHER, Math.max(0, value) * radix + digit);
      in.read();
    }
    if (in.peek() == ';') {
      in.read();
    }
    return value;
  }
}
