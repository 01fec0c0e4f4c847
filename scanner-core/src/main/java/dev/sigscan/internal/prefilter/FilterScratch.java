package dev.sigscan.internal.prefilter;

/** The arrays in which the filter loops work on one block of bytes. It serves one thread. */
final class FilterScratch {
  /** Small enough that every pass reads the block from the first-level cache. */
  static final int BLOCK = 8192;

  /** The result: bit i is set if an atom may start i bytes into the block. */
  final long[] starts = new long[BLOCK / Long.SIZE];

  /** Where the block starts in its array. */
  int origin;

  /** What passes the first level of a loop. */
  final int[] candidates = new int[BLOCK];

  /** For the vector loop, one byte a position. */
  final byte[] buckets = new byte[BLOCK];

  /** Marks the starts from a position on by the bits of a mask, all of which lie in one word. */
  void markStarts(int position, long bits) {
    starts[(position - origin) >>> 6] |= bits << (position - origin);
  }
}
