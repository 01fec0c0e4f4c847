package dev.sigscan.internal.prefilter;

import dev.sigscan.internal.content.ByteSearch;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads several bytes at once, blind to letter case, and hashes them. */
final class ByteWords {
  static final long MIX = 0x9E3779B97F4A7C15L;

  private static final long ANY_CASE = 0xdfdfdfdfdfdfdfdfL;
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private ByteWords() {}

  /**
   * Eight bytes with letters in one case. Unlike {@link #mask}, it keeps spaces apart from zeros.
   */
  static long upperCase(byte[] bytes, int at) {
    long word = ByteSearch.wordAt(bytes, at);
    return word & ~((word >>> 1) & ~ANY_CASE);
  }

  static int four(byte[] bytes, int at) {
    return (int) INTS.get(bytes, at);
  }

  /** Keeps the first {@code count} bytes, less the bit that tells letter cases apart. */
  static long mask(int count) {
    return ANY_CASE >>> (Long.SIZE - Byte.SIZE * count);
  }
}
