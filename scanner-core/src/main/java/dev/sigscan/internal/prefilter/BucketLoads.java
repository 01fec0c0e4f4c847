package dev.sigscan.internal.prefilter;

import java.util.Arrays;

/**
 * Estimates how many positions of a real file pass each bucket of a shift-or table, to choose where
 * a further pattern does least harm. Zeros come in clusters, so one model of the data will not do:
 * a bucket that allows them at every place passes far more often than their share suggests.
 */
final class BucketLoads {
  private static final int BUCKETS = PrefixBuckets.COUNT;

  /**
   * Three kinds of data, padding, tables and code or text: their share of zeros, and of a program.
   */
  private static final double[] ZEROS = {0.97, 0.6, 0.1};

  private static final double[] WEIGHTS = {0.1, 0.3, 0.6};

  /**
   * By kind of data, place and bucket: the share of pairs that pass, and what the next pattern
   * adds.
   */
  private final double[][] passing;

  private final double[][] added;

  BucketLoads(int places) {
    passing = new double[ZEROS.length][places * BUCKETS];
    added = new double[ZEROS.length][places * BUCKETS];
  }

  /**
   * Notes that the next pattern allows a byte and half of the next, which these buckets do not yet.
   */
  void wouldAdd(int place, int pair, int buckets) {
    for (int kind = 0; kind < ZEROS.length; kind++) {
      double share = share(pair, ZEROS[kind]);
      for (int left = buckets; left != 0; left &= left - 1) {
        added[kind][place * BUCKETS + Integer.numberOfTrailingZeros(left)] += share;
      }
    }
  }

  /** Notes that the next pattern allows anything at a place. */
  void wouldAddAll(int place) {
    for (int kind = 0; kind < ZEROS.length; kind++) {
      for (int slot = place * BUCKETS; slot < (place + 1) * BUCKETS; slot++) {
        added[kind][slot] = 1 - passing[kind][slot];
      }
    }
  }

  /**
   * Adds the next pattern to the bucket that then passes the fewest further positions, and returns
   * that.
   */
  int addToCheapest() {
    int best = 0;
    double least = Double.MAX_VALUE;
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      double cost = cost(bucket);
      if (cost < least) {
        least = cost;
        best = bucket;
      }
    }
    for (int kind = 0; kind < ZEROS.length; kind++) {
      for (int slot = best; slot < added[kind].length; slot += BUCKETS) {
        passing[kind][slot] += added[kind][slot];
      }
      Arrays.fill(added[kind], 0);
    }
    return best;
  }

  private double cost(int bucket) {
    double before = 0;
    double after = 0;
    for (int kind = 0; kind < ZEROS.length; kind++) {
      double was = WEIGHTS[kind];
      double becomes = WEIGHTS[kind];
      for (int slot = bucket; slot < added[kind].length; slot += BUCKETS) {
        was *= passing[kind][slot];
        becomes *= passing[kind][slot] + added[kind][slot];
      }
      before += was;
      after += becomes;
    }
    return after - before;
  }

  /** Of the bytes that are not zero, a quarter are small numbers or 0xff. */
  private static double share(int pair, double zeros) {
    int first = pair & 0xff;
    double other = first <= 8 || first == 0xff ? 0.25 / 9 : 0.75 / 246;
    return (first == 0 ? zeros : (1 - zeros) * other)
        * ((pair >> Byte.SIZE == 0 ? zeros : 0) + (1 - zeros) / 16);
  }
}
