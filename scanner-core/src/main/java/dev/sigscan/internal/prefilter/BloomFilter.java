package dev.sigscan.internal.prefilter;

import java.util.Random;
import java.util.stream.IntStream;

/** A Bloom filter that sets three bits in one word, so a question costs one memory access. */
final class BloomFilter {
  /** Sets of bits. Looking one up is faster than shifting, which Java 17 compiles poorly. */
  private static final int[] BITS = bitSets();

  private BloomFilter() {}

  /** Small tables are made sparser, as long as they stay in the first-level cache. */
  static int[] create(long entries, int bitsEach) {
    long words = Math.max(entries * bitsEach / Integer.SIZE, Math.min(4 * entries, 2048));
    return new int[(int) Math.min(Long.highestOneBit(Math.max(words, 64) * 2 - 1), 1 << 20)];
  }

  static boolean contains(int[] table, long hash) {
    return (~table[slot(table, hash)] & BITS[(int) (hash >>> 56)]) == 0;
  }

  static void add(int[] table, long hash) {
    table[slot(table, hash)] |= BITS[(int) (hash >>> 56)];
  }

  /** Only the high bits of a multiplicative hash depend on most bytes. */
  private static int slot(int[] table, long hash) {
    return (int) (hash >>> 36) & (table.length - 1);
  }

  private static int[] bitSets() {
    Random fixed = new Random(1);
    return IntStream.generate(
            () -> fixed.ints(0, 32).distinct().limit(3).map(bit -> 1 << bit).sum())
        .limit(256)
        .toArray();
  }
}
