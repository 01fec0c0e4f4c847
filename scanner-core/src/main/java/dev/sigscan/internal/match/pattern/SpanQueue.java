package dev.sigscan.internal.match.pattern;

/** Spans in order of falling start, as a backward pass meets them. The oldest can be dropped. */
final class SpanQueue {
  private static final long[] EMPTY = {};

  private long[] bounds = EMPTY;
  private int head;
  private int tail;

  int size() {
    return (tail - head) / 2;
  }

  void add(long from, long to) {
    if (tail == bounds.length) {
      repack();
    }
    bounds[tail++] = from;
    bounds[tail++] = to;
  }

  /** Counts from the oldest span, which starts last. */
  long from(int index) {
    return bounds[head + 2 * index];
  }

  long to(int index) {
    return bounds[head + 2 * index + 1];
  }

  /** The index of the first span to start at or after a position, or -1. */
  int nearest(long position) {
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (from(middle) >= position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  void dropOldest(int count) {
    head += 2 * count;
    if (bounds.length > 8 * (tail - head) + 64) {
      repack();
    }
  }

  private void repack() {
    int used = tail - head;
    long[] target =
        bounds.length >= 2 * used + 2 && bounds.length <= 8 * used + 64
            ? bounds
            : new long[Math.max(4, 2 * used)];
    System.arraycopy(bounds, head, target, 0, used);
    bounds = target;
    head = 0;
    tail = used;
  }
}
