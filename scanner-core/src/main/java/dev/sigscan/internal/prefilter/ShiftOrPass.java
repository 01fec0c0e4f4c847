package dev.sigscan.internal.prefilter;

import dev.sigscan.internal.content.ByteSearch;
import java.util.List;
import java.util.stream.IntStream;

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
    int[] chosen = new int[weakestFirst.size()];
    BucketLoads loads = new BucketLoads(PLACES);
    long everywhere = 0;
    for (int i = 0; i < chosen.length; i++) {
      PrefixMask prefix = weakestFirst.get(i);
      for (int place = 0; place < PLACES && chosen.length > BUCKETS; place++) {
        int free = ~pair(prefix.mask(), place) & (table.length - 1);
        if (free == table.length - 1) {
          loads.wouldAddAll(place);
          continue;
        }
        for (int bits = free; bits >= 0; bits = nextSubset(bits, free)) {
          int pair = (pair(prefix.value(), place) & (table.length - 1)) | bits;
          loads.wouldAdd(
              place, pair, (int) ~((table[pair] | everywhere) >>> (place * BUCKETS)) & 0xff);
        }
      }
      chosen[i] = chosen.length <= BUCKETS ? i : loads.addToCheapest();
      for (int place = 0; place < PLACES; place++) {
        long bit = 1L << (place * BUCKETS + chosen[i]);
        int free = ~pair(prefix.mask(), place) & (table.length - 1);
        everywhere |= free == table.length - 1 ? bit : 0;
        for (int bits = free; (everywhere & bit) == 0 && bits >= 0; bits = nextSubset(bits, free)) {
          table[(pair(prefix.value(), place) & (table.length - 1)) | bits] |= bit;
        }
      }
    }
    for (int pair = 0; pair < table.length; pair++) {
      table[pair] = (table[pair] | everywhere) ^ ((1L << (BUCKETS * PLACES)) - 1);
    }
    return chosen;
  }

  /** Whether the prefix allows any byte at one of the places that the loop tests. */
  static boolean hasWildcard(PrefixMask prefix) {
    return IntStream.rangeClosed(0, PLACES).anyMatch(place -> prefix.mask(place) == 0);
  }

  /** Counts down through the subsets of some bits, and ends with -1. */
  private static int nextSubset(int subset, int all) {
    return subset == 0 ? -1 : (subset - 1) & all;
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
      long word = ByteSearch.wordAt(bytes, at);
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
