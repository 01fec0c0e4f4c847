package dev.sigscan.internal.prefilter;

import dev.sigscan.internal.content.ByteSearch;
import java.util.Arrays;

/**
 * The known bits of the eight bytes from the start of a short pattern, as a little-endian value and
 * a mask. A two-byte atom alone would match too often, so this also holds the wildcards and bytes
 * that follow it.
 */
public record PrefixMask(long value, long mask) {
  /** The atom's own bytes, in either letter case. */
  public static PrefixMask of(byte[] atom) {
    long mask = ByteWords.mask(Math.min(atom.length, Long.BYTES));
    return new PrefixMask(ByteSearch.wordAt(Arrays.copyOf(atom, Long.BYTES), 0) & mask, mask);
  }

  public int value(int index) {
    return (int) (value >>> (Byte.SIZE * index)) & 0xff;
  }

  public int mask(int index) {
    return (int) (mask >>> (Byte.SIZE * index)) & 0xff;
  }
}
