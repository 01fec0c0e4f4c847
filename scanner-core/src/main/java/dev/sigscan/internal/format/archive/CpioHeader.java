package dev.sigscan.internal.format.archive;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A header of any of cpio's dialects.
 *
 * @param length without the name
 * @param alignment of the data and of the next header
 */
record CpioHeader(int length, long nameLength, long size, long mode, int alignment) {
  static final int LONGEST = 116;

  private static final Pattern NEWC = Pattern.compile("07070[12]\\p{XDigit}{104}");
  private static final Pattern ODC = Pattern.compile("070707[0-7]{70}");
  private static final Pattern AFIO =
      Pattern.compile("070727\\p{XDigit}{24}m\\p{XDigit}{54}n\\p{XDigit}{12}s0\\p{XDigit}{15}:");

  /** The header that this starts with, given as Latin-1, or null. */
  static @Nullable CpioHeader of(String head) {
    if (NEWC.matcher(head).lookingAt()) {
      return new CpioHeader(110, hex(head, 94, 8), hex(head, 54, 8), hex(head, 14, 8), 4);
    } else if (ODC.matcher(head).lookingAt()) {
      return new CpioHeader(76, octal(head, 59, 6), octal(head, 65, 11), octal(head, 18, 6), 1);
    } else if (AFIO.matcher(head).lookingAt()) {
      long nameAndExtra = hex(head, 86, 4) + hex(head, 94, 4);
      return new CpioHeader(LONGEST, nameAndExtra, hex(head, 99, 16), hex(head, 31, 6), 1);
    } else if (head.length() > 26 && (head.startsWith("\307q") || head.startsWith("q\307"))) {
      return new CpioHeader(
          26, word(head, 20), word(head, 22) << 16 | word(head, 24), word(head, 6), 2);
    }
    return null;
  }

  boolean isFolder() {
    return (mode & 0170000) == 0040000;
  }

  long aligned(long position) {
    return position + (-position & (alignment - 1));
  }

  private static long hex(String head, int at, int length) {
    return Long.parseLong(head, at, at + length, 16);
  }

  private static long octal(String head, int at, int length) {
    return Long.parseLong(head, at, at + length, 8);
  }

  /** In the byte order of the magic. */
  private static long word(String head, int at) {
    int low = head.charAt(0) == 0xc7 ? 0 : 1;
    return head.charAt(at + low) | head.charAt(at + 1 - low) << 8;
  }
}
