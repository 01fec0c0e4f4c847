package dev.sigscan.internal.prefilter;

import java.util.Arrays;

/**
 * What is known of the eight bytes from an atom's start, as little-endian bits under a mask. It
 * lets a filter judge a short atom by the wildcards and bytes that follow it.
 */
public record PrefixMask(long value, long mask) {
  /** The atom's own bytes, in either letter case. */
  public static PrefixMask of(byte[] atom) {
    long mask = ByteWords.mask(Math.min(atom.length, Long.BYTES));
    return new PrefixMask(ByteWords.eight(Arrays.copyOf(atom, Long.BYTES), 0) & mask, mask);
  }

  boolean isAt(byte[] bytes, int at) {
    return (ByteWords.eight(bytes, at) & mask) == value;
  }

  public int value(int index) {
    return (int) (value >>> (Byte.SIZE * index)) & 0xff;
  }

  public int mask(int index) {
    return (int) (mask >>> (Byte.SIZE * index)) & 0xff;
  }
}
