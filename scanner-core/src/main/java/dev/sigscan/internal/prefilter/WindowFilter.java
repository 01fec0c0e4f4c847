package dev.sigscan.internal.prefilter;

import dev.sigscan.internal.content.ByteSearch;

/**
 * The hot loop of a strided filter: it hashes a few bytes (a window) at every second or fourth
 * position, and lists the positions whose window some atom may hold.
 *
 * <p>Each loop has its stride as a constant, or the JIT keeps every bounds check and does not
 * unroll. These were no faster: both window lengths in one loop, gathering without a branch,
 * hashing or gathering with vectors, six-byte windows at every second byte, and a stride of eight.
 */
interface WindowFilter {
  /** Adds the window that starts at {@code at}, and that stands for these starts of atoms. */
  void add(byte[] bytes, int at, int starts);

  /** All that was added with the window at a position, and perhaps more. */
  int startsFor(byte[] bytes, int at);

  /** Lists the tested positions whose window may be known, and returns their number. */
  int gather(byte[] bytes, int from, int to, int[] candidates);

  /** Up to so many windows leave a table of one byte a slot nearly empty. */
  int FEW_WINDOWS = 1 << 13;

  static WindowFilter of(int windows, int length, int stride) {
    return stride == 4 && (length > Integer.BYTES || windows > FEW_WINDOWS)
        ? new Compact(windows, length)
        : new Direct(windows, length, stride);
  }

  /** For many windows, at every fourth byte: a Bloom filter. */
  final class Compact implements WindowFilter {
    private final long mask;

    private final int[] table;
    private final byte[] starts;

    Compact(int windows, int length) {
      mask = ByteWords.mask(length);
      table = BloomFilter.create(windows, length > Integer.BYTES ? 16 : 24);
      starts = new byte[2 * table.length];
    }

    @Override
    public void add(byte[] bytes, int at, int more) {
      BloomFilter.add(table, hash(bytes, at));
      starts[slot(bytes, at)] |= (byte) more;
    }

    @Override
    public int startsFor(byte[] bytes, int at) {
      return starts[slot(bytes, at)];
    }

    /** By other bits than the Bloom filter's, so that it seldom errs where that does. */
    private int slot(byte[] bytes, int at) {
      return (int) ((hash(bytes, at) * ByteWords.MIX) >>> 40) & (starts.length - 1);
    }

    @Override
    public int gather(byte[] bytes, int from, int to, int[] candidates) {
      int[] known = table;
      long own = mask;
      int count = 0;
      for (int at = from; at < to; at += 4) {
        if (BloomFilter.contains(known, (ByteSearch.wordAt(bytes, at) & own) * ByteWords.MIX)) {
          candidates[count++] = at;
        }
      }
      return count;
    }

    private long hash(byte[] bytes, int at) {
      return (ByteSearch.wordAt(bytes, at) & mask) * ByteWords.MIX;
    }
  }

  /** For few windows of up to 4 bytes: each slot is a byte, which is quicker to test. */
  final class Direct implements WindowFilter {
    private static final int MAX_SLOT_BITS = 18;

    private final byte[] table;
    private final int mask;
    private final int stride;

    Direct(int windows, int length, int stride) {
      int slots = Integer.highestOneBit(Math.min(windows, 1 << MAX_SLOT_BITS) * 128 - 1);
      table = new byte[Math.max(1 << 13, Math.min(slots, 1 << MAX_SLOT_BITS))];
      mask = (int) ByteWords.mask(length);
      this.stride = stride;
    }

    @Override
    public void add(byte[] bytes, int at, int starts) {
      table[slot(table, bytes, at, mask)] |= (byte) starts;
    }

    @Override
    public int startsFor(byte[] bytes, int at) {
      return table[slot(table, bytes, at, mask)];
    }

    @Override
    public int gather(byte[] bytes, int from, int to, int[] candidates) {
      return stride == 4
          ? everyFourth(table, mask, bytes, from, to, candidates)
          : everySecond(table, mask, bytes, from, to, candidates);
    }

    private static int everyFourth(
        byte[] table, int mask, byte[] bytes, int from, int to, int[] out) {
      int count = 0;
      for (int at = from; at < to; at += 4) {
        if (table[slot(table, bytes, at, mask)] != 0) {
          out[count++] = at;
        }
      }
      return count;
    }

    private static int everySecond(
        byte[] table, int mask, byte[] bytes, int from, int to, int[] out) {
      int count = 0;
      for (int at = from; at < to; at += 2) {
        if (table[slot(table, bytes, at, mask)] != 0) {
          out[count++] = at;
        }
      }
      return count;
    }

    private static int slot(byte[] table, byte[] bytes, int at, int mask) {
      int hash = (ByteWords.four(bytes, at) & mask) * 0x9E3779B1;
      return (hash >>> (Integer.SIZE - MAX_SLOT_BITS)) & (table.length - 1);
    }
  }
}
