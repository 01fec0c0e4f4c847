package dev.sigscan.internal.content;

/**
 * Byte arrays that a thread uses again, so that each file, member and view need not allocate and
 * clear its own. A thread keeps about 4 MiB at most.
 */
public final class ScratchArrays {
  private static final int SMALLEST_BITS = 12;
  private static final int LARGEST_BITS = 20;

  private static final ThreadLocal<ScratchArrays> OF_THREAD =
      ThreadLocal.withInitial(ScratchArrays::new);

  /** For each power of two, a stack of free arrays of that length. */
  private final byte[][][] free = new byte[LARGEST_BITS + 1][][];

  private final int[] counts = new int[LARGEST_BITS + 1];

  private ScratchArrays() {
    for (int bits = SMALLEST_BITS; bits <= LARGEST_BITS; bits++) {
      free[bits] = new byte[bits <= 15 ? 8 : Math.min(4, 1 << (LARGEST_BITS - bits))][];
    }
  }

  /** An array of this length or more. It holds whatever its last user left in it. */
  public static byte[] take(int length) {
    if (length > 1 << LARGEST_BITS) {
      return new byte[length];
    }
    int bits = bitsFor(length);
    ScratchArrays own = OF_THREAD.get();
    return own.counts[bits] > 0 ? own.free[bits][--own.counts[bits]] : new byte[1 << bits];
  }

  /** Hands back an array that nothing will touch again. One that is not handed back is no leak. */
  public static void release(byte[] array) {
    int bits = bitsFor(array.length);
    if (bits <= LARGEST_BITS && array.length == 1 << bits) {
      ScratchArrays own = OF_THREAD.get();
      if (own.counts[bits] < own.free[bits].length) {
        own.free[bits][own.counts[bits]++] = array;
      }
    }
  }

  private static int bitsFor(int length) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(length, 1 << SMALLEST_BITS) - 1);
  }
}
