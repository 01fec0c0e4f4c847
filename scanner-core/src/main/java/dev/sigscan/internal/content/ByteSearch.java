package dev.sigscan.internal.content;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches arrays of bytes, eight at a time where that helps. */
public final class ByteSearch {
  /** Times a byte, this gives a word of eight such bytes. */
  public static final long EACH_BYTE = 0x0101010101010101L;

  public static final long HIGH_BITS = 0x8080808080808080L;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private ByteSearch() {}

  /** Eight bytes, of which the first is the lowest. */
  public static long wordAt(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }

  /** Sets the high bit of each such byte of a word. After the first, it may set others too. */
  public static long flag(int wanted, long word) {
    long difference = word ^ (wanted * EACH_BYTE);
    return (difference - EACH_BYTE) & ~difference & HIGH_BITS;
  }

  /** The index of the first such byte in the range, or {@code to}. */
  public static int indexOf(char wanted, byte[] bytes, int from, int to) {
    int at = from;
    for (; at < to - 7; at += Long.BYTES) {
      long flags = flag(wanted, wordAt(bytes, at));
      if (flags != 0) {
        return at + Long.numberOfTrailingZeros(flags) / Byte.SIZE;
      }
    }
    while (at < to && bytes[at] != (byte) wanted) {
      at++;
    }
    return at;
  }

  /** Whether the range starts with a text of one character a byte. */
  public static boolean startsWith(String text, byte[] bytes, int from, int to) {
    if (from < 0 || text.length() > to - from) {
      return false;
    }
    for (int i = 0; i < text.length(); i++) {
      if (bytes[from + i] != (byte) text.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
