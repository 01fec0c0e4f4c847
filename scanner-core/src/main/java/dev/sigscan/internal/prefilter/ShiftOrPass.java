package dev.sigscan.internal.prefilter;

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
  private static final int BUCKETS = PrefixBuckets.COUNT;

  /** A byte and half of the next, so that the table stays in the first-level cache. */
  private static final int PAIR = 0xfff;

  /** For up to so many prefixes single bytes say enough, and their table is quick to make. */
  private static final int FEW = 8;

  private final long[] table;
  private final PrefixBuckets buckets;

  ShiftOrPass(List<PrefixMask> members) {
    table = new long[members.size() <= FEW ? 1 << Byte.SIZE : PAIR + 1];
    List<PrefixMask> sorted = PrefixBuckets.weakestFirst(members);
    buckets = new PrefixBuckets(sorted, fill(table, sorted));
  }

  /** Returns each prefix's bucket. */
  private static int[] fill(long[] table, List<PrefixMask> weakestFirst) {
    int all = table.length - 1;
    int[] chosen = new int[weakestFirst.size()];
    double[][] crowding = new double[BUCKETS][PLACES];
    long everywhere = 0;
    for (int i = 0; i < chosen.length; i++) {
      PrefixMask prefix = weakestFirst.get(i);
      chosen[i] = chosen.length <= BUCKETS ? i : chooseBucket(prefix, crowding);
      for (int place = 0; place < PLACES; place++) {
        long bit = 1L << (Byte.SIZE * place + chosen[i]);
        int free = ~pair(prefix.mask(), place) & all;
        everywhere |= free == all ? bit : 0;
        for (int bits = free; free != all && bits >= 0; bits = bits == 0 ? -1 : (bits - 1) & free) {
          table[(pair(prefix.value(), place) & all) | bits] |= bit;
        }
      }
    }
    for (int pair = 0; pair < table.length; pair++) {
      table[pair] = (table[pair] | everywhere) ^ ((1L << (Byte.SIZE * PLACES)) - 1);
    }
    return chosen;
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
  public void mark(byte[] bytes, int from, int to, FilterScratch scratch) {
    int[] candidates = scratch.candidates;
    int count = gather(table, bytes, from, to + Integer.BYTES, candidates);
    for (int i = 0; i < count; i += 2) {
      for (int passed = candidates[i + 1]; passed != 0; passed &= passed - 1) {
        int bit = Integer.numberOfTrailingZeros(passed);
        int start = candidates[i] - 1 - bit / BUCKETS;
        if (start < to && buckets.hasPrefixAt(bit % BUCKETS, bytes, start)) {
          scratch.markStarts(start, 1);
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
}
