package dev.sigscan.internal.prefilter;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A pass for atoms of any length, which reads every byte.
 *
 * <p>The prefixes are spread over eight buckets. For each pair of bytes, a table says in which
 * buckets it cannot stand at each of five places. Shifting and joining those words tests six bytes
 * of all prefixes with one look-up a byte, and one branch for every four.
 */
final class ShiftOrPass implements PrefilterPass {
  private static final int PLACES = 5;
  private static final int BUCKETS = Byte.SIZE;

  /** A byte and half of the next, so that the table stays in the first-level cache. */
  private static final int PAIR = 0xfff;

  private static final int ANY_CASE = 0xdf;

  private final long[] table = new long[PAIR + 1];

  /** Each prefix's value and mask, in order of bucket and first byte. */
  private final long[] prefixes;

  private final int[] firstByKey = new int[(BUCKETS << Byte.SIZE) + 1];

  ShiftOrPass(List<PrefixMask> members) {
    List<PrefixMask> sorted = new ArrayList<>(members);
    sorted.sort(Comparator.comparingInt(prefix -> Long.bitCount(prefix.mask())));
    int[] keys = fill(sorted);
    prefixes = new long[2 * keys.length];
    for (int key : keys) {
      firstByKey[key] += 2;
    }
    for (int key = 1; key < firstByKey.length; key++) {
      firstByKey[key] += firstByKey[key - 1];
    }
    for (int i = 0; i < keys.length; i++) {
      prefixes[--firstByKey[keys[i]]] = sorted.get(i).mask();
      prefixes[--firstByKey[keys[i]]] = sorted.get(i).value();
    }
  }

  private static int key(int bucket, long word) {
    return bucket << Byte.SIZE | ((int) word & ANY_CASE);
  }

  /** Returns each prefix's key. */
  private int[] fill(List<PrefixMask> weakestFirst) {
    int[] keys = new int[weakestFirst.size()];
    double[][] crowding = new double[BUCKETS][PLACES];
    long everywhere = 0;
    for (int i = 0; i < keys.length; i++) {
      PrefixMask prefix = weakestFirst.get(i);
      int bucket = chooseBucket(prefix, crowding);
      keys[i] = key(bucket, prefix.value());
      for (int place = 0; place < PLACES; place++) {
        long bit = 1L << (Byte.SIZE * place + bucket);
        int free = ~pair(prefix.mask(), place) & PAIR;
        everywhere |= free == PAIR ? bit : 0;
        for (int bits = free;
            free != PAIR && bits >= 0;
            bits = bits == 0 ? -1 : (bits - 1) & free) {
          table[pair(prefix.value(), place) | bits] |= bit;
        }
      }
    }
    for (int pair = 0; pair < table.length; pair++) {
      table[pair] = (table[pair] | everywhere) ^ ((1L << (Byte.SIZE * PLACES)) - 1);
    }
    return keys;
  }

  /** Takes the bucket in which the prefix lets the fewest further positions pass. */
  private static int chooseBucket(PrefixMask prefix, double[][] crowding) {
    int best = 0;
    double least = Double.MAX_VALUE;
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      double before = 1;
      double after = 1;
      for (int place = 0; place < PLACES; place++) {
        before *= Math.min(1, crowding[bucket][place]);
        after *= Math.min(1, crowding[bucket][place] + share(prefix, place));
      }
      if (after - before < least) {
        least = after - before;
        best = bucket;
      }
    }
    for (int place = 0; place < PLACES; place++) {
      crowding[best][place] += share(prefix, place);
    }
    return best;
  }

  /** A guess at how many pairs of real files pass. They are far from uniform, and full of zeros. */
  private static double share(PrefixMask prefix, int place) {
    int bits = Integer.bitCount(pair(prefix.mask(), place));
    return 1.0 / (1 << (pair(prefix.value(), place) == 0 ? bits / 3 : bits * 5 / 6));
  }

  private static int pair(long word, int place) {
    return (int) (word >>> (Byte.SIZE * place)) & PAIR;
  }

  @Override
  public void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts) {
    int count = gather(table, bytes, from, to + Integer.BYTES, candidates);
    for (int i = 0; i < count; i += 2) {
      for (int passed = candidates[i + 1]; passed != 0; passed &= passed - 1) {
        int bit = Integer.numberOfTrailingZeros(passed);
        int start = candidates[i] - 1 - bit / BUCKETS;
        if (start < to && hasPrefixAt(bit % BUCKETS, bytes, start)) {
          starts[(start - from) >>> 6] |= 1L << (start - from);
        }
      }
    }
  }

  /** Lists positions, each with the buckets that pass at the four starts before it. */
  private static int gather(long[] table, byte[] bytes, int from, int to, int[] out) {
    int last = table.length - 1;
    long state = -1;
    int count = 0;
    for (int at = from; at < to; at += 4) {
      long word = ByteWords.eight(bytes, at);
      state =
          state << 32
              | (table[(int) word & last] << 24 | table[(int) (word >>> 8) & last] << 16)
              | (table[(int) (word >>> 16) & last] << 8 | table[(int) (word >>> 24) & last]);
      if ((int) (state >>> 32) != -1) {
        out[count++] = at;
        out[count++] = ~(int) (state >>> 32);
      }
    }
    return count;
  }

  private boolean hasPrefixAt(int bucket, byte[] bytes, int start) {
    long word = ByteWords.eight(bytes, start);
    int key = key(bucket, word);
    for (int i = firstByKey[key]; i < firstByKey[key + 1]; i += 2) {
      if ((word & prefixes[i + 1]) == prefixes[i]) {
        return true;
      }
    }
    return false;
  }
}
