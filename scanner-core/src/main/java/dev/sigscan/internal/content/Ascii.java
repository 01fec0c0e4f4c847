package dev.sigscan.internal.content;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** Classifies and maps bytes as the C locale does, and builds look-up tables for that. */
public final class Ascii {
  public static final byte[] LOWER = table(Ascii::lower);

  private Ascii() {}

  public static byte[] table(IntUnaryOperator mapping) {
    byte[] table = new byte[256];
    for (int c = 0; c < table.length; c++) {
      table[c] = (byte) mapping.applyAsInt(c);
    }
    return table;
  }

  public static boolean[] set(IntPredicate member) {
    boolean[] set = new boolean[256];
    for (int c = 0; c < set.length; c++) {
      set[c] = member.test(c);
    }
    return set;
  }

  /** The index of the first byte in the range that is not in the set, or {@code to}. */
  public static int skip(boolean[] set, byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && set[bytes[at] & 0xff]) {
      at++;
    }
    return at;
  }

  public static int lower(int c) {
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
  }

  public static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  public static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  public static boolean isLetter(int c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
  }

  public static boolean isLetterOrDigit(int c) {
    return isDigit(c) || isLetter(c);
  }

  public static boolean isWordPart(int c) {
    return c == '_' || isLetterOrDigit(c);
  }

  /** The value of a hexadecimal digit, or -1. */
  public static int hex(int c) {
    return Character.digit(c & 0xff, 16);
  }
}
