package dev.sigscan.internal.scan;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The ranges of a content that readers have accounted for. What lies between them is a gap. */
final class Coverage {
  /** A shorter gap is padding or a field, such as a ZIP data descriptor, and holds no file. */
  static final int SMALLEST_GAP = 25;

  /** From each start to its end. Ranges are apart by at least the smallest gap. */
  private final NavigableMap<Long, Long> ranges;

  private final long shift;
  private long end;

  Coverage() {
    this(new TreeMap<>(), 0);
  }

  private Coverage(NavigableMap<Long, Long> ranges, long shift) {
    this.ranges = ranges;
    this.shift = shift;
  }

  /** Where the readers of an embedded file add their ranges, counted from its start. */
  Coverage ofFileAt(long start) {
    return new Coverage(ranges, shift + start);
  }

  void add(long from, long to) {
    if (from >= to) {
      return;
    }
    end = Math.max(end, to);
    long start = from + shift;
    long stop = to + shift;
    for (Map.Entry<Long, Long> near;
        (near = ranges.lowerEntry(stop + SMALLEST_GAP)) != null
            && near.getValue() + SMALLEST_GAP > start; ) {
      start = Math.min(start, near.getKey());
      stop = Math.max(stop, near.getValue());
      ranges.remove(near.getKey());
    }
    ranges.put(start, stop);
  }

  /** The end of the furthest range that was added through this object. */
  long end() {
    return end;
  }

  /** The first position, from this one on, that lies in a gap. */
  long skipCovered(long position) {
    Map.Entry<Long, Long> range = ranges.floorEntry(position + shift);
    return range == null ? position : Math.max(position, range.getValue() - shift);
  }

  /** Where the gap ends in which the position lies. */
  long endOfGap(long position, long size) {
    Long next = ranges.higherKey(position + shift);
    return next == null ? size : Math.min(size, next - shift);
  }

  /** The start of the first gap that follows a range and lies after this position. */
  long nextGap(long position, long size) {
    long after = skipCovered(position);
    return after > position ? after : skipCovered(endOfGap(position, size));
  }
}
