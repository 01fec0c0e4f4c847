package dev.sigscan.internal.filetype;

import dev.sigscan.internal.content.Ascii;

/** Sorts bytes with no magic number into text and binary, as leniently as ClamAV does. */
final class TextDetector {
  /** Bell, backspace, tab, line feed, form feed, carriage return and escape. */
  private static final int TEXT_CONTROLS =
      1 << 7 | 1 << 8 | 1 << 9 | 1 << 10 | 1 << 12 | 1 << 13 | 1 << 27;

  private static final boolean[] TEXT = Ascii.set(TextDetector::isText);

  private TextDetector() {}

  /** Every byte above 127 passes for text, so UTF-8 is {@code TEXT_ASCII} too. */
  static FileType of(byte[] head, int length) {
    return Ascii.skip(TEXT, head, 0, length) == length
        ? FileType.TEXT_ASCII
        : wideClass(head, length);
  }

  /** Without a byte order mark the answer is big-endian, whatever the real order. */
  private static FileType wideClass(byte[] head, int length) {
    if (length < 2) {
      return FileType.BINARY_DATA;
    }
    boolean little = unit(head, 0, false) == 0xfffe;
    boolean marked = unit(head, 0, little) == 0xfeff;

    for (int at = 2; at + 1 < length; at += 2) {
      int unit = unit(head, at, little);
      if (unit == 0xfffe || (!marked && !isText(unit))) {
        return FileType.BINARY_DATA;
      }
    }
    return little ? FileType.TEXT_UTF16LE : FileType.TEXT_UTF16BE;
  }

  private static int unit(byte[] bytes, int at, boolean little) {
    int first = bytes[at] & 0xff;
    int second = bytes[at + 1] & 0xff;
    return little ? second << 8 | first : first << 8 | second;
  }

  private static boolean isText(int c) {
    return c < ' ' ? (TEXT_CONTROLS >> c & 1) != 0 : c != 0x7f;
  }
}
