package dev.sigscan.internal.automaton;

import java.util.Arrays;

/**
 * What is known of the eight bytes from an atom's start, as little-endian bits under a mask. It
 * lets a filter judge a short atom by the wildcards and bytes that follow it.
 */
public record Glimpse(long value, long mask) {
  /** The atom's own bytes, in either letter case. */
  public static Glimpse of(byte[] atom) {
    long mask = Bytewise.mask(Math.min(atom.length, Long.BYTES));
    return new Glimpse(Bytewise.eight(Arrays.copyOf(atom, Long.BYTES), 0) & mask, mask);
  }

  boolean isAt(byte[] bytes, int at) {
    return (Bytewise.eight(bytes, at) & mask) == value;
  }

  public int value(int index) {
    return (int) (value >>> (Byte.SIZE * index)) & 0xff;
  }

  public int mask(int index) {
    return (int) (mask >>> (Byte.SIZE * index)) & 0xff;
  }
}
