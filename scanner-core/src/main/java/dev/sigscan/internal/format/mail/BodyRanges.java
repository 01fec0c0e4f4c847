package dev.sigscan.internal.format.mail;

import java.util.Arrays;

/**
 * The ranges of a mail whose bodies have been scanned already. An mbox can have millions, so they
 * are kept in flat arrays.
 */
final class BodyRanges {
  private long[] starts = new long[8];
  private long[] ends = new long[8];
  private int count;

  /** Bodies are added in the order of the file. */
  void add(long start, long end) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    starts[count] = start;
    ends[count++] = end;
  }

  /** The end of the body that starts at a position, or -1 if none does. */
  long endOf(long start) {
    int index = Arrays.binarySearch(starts, 0, count, start);
    return index < 0 ? -1 : ends[index];
  }
}
