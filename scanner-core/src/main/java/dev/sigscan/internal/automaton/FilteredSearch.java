package dev.sigscan.internal.automaton;

import java.util.Arrays;

/**
 * Runs an automaton only where a filter lets it, with the same matches as a plain run. The
 * automaton never reads a byte twice. One thread may reuse an instance for many searches.
 */
public final class FilteredSearch {
  /** Small enough that every lane reads the block from the first-level cache. */
  private static final int BLOCK = 8192;

  /** Where survivors are this dense, the filter costs more than it saves. */
  private static final int DENSE = BLOCK / 4;

  private static final int PLAIN_BLOCKS = 8;

  private final int[] candidates = new int[BLOCK];
  private final long[] starts = new long[BLOCK / Long.SIZE];

  /**
   * Reports the atoms that lie wholly in a range, by their end in the array.
   *
   * @param bytes has {@link AtomFilter#PADDING} spare bytes after {@code to}
   */
  public void search(
      AtomFilter filter,
      Automaton automaton,
      byte[] bytes,
      int from,
      int to,
      Marks marks,
      Automaton.Sink sink) {
    Walk walk = new Walk(automaton, bytes, to, marks, sink);
    for (int block = from; block < to; ) {
      int end = Math.min(to, block + BLOCK);
      Arrays.fill(starts, 0);
      filter.mark(bytes, block, end, candidates, starts);
      if (followSurvivors(walk, block, end) > DENSE && end < to) {
        block = end;
        end = Math.min(to, block + PLAIN_BLOCKS * BLOCK);
        walk.readAll(block, end);
      }
      block = end;
    }
  }

  private int followSurvivors(Walk walk, int from, int to) {
    int survivors = 0;
    for (int word = 0; word * Long.SIZE < to - from; word++) {
      for (long bits = starts[word]; bits != 0; bits &= bits - 1) {
        walk.follow(from + word * Long.SIZE + Long.numberOfTrailingZeros(bits));
        survivors++;
      }
    }
    return survivors;
  }

  /** The automaton's way through one range, which only goes forward. */
  private static final class Walk {
    private final Automaton automaton;
    private final byte[] bytes;
    private final int limit;
    private final Marks marks;
    private final Automaton.Sink sink;
    private int state = Automaton.ROOT;
    private int cursor;

    Walk(Automaton automaton, byte[] bytes, int limit, Marks marks, Automaton.Sink sink) {
      this.automaton = automaton;
      this.bytes = bytes;
      this.limit = limit;
      this.marks = marks;
      this.sink = sink;
    }

    /** Reads on for as long as an atom that began at or before {@code start} can still match. */
    void follow(int start) {
      if (start > cursor) {
        state = Automaton.ROOT;
        cursor = start;
      }
      while (cursor < limit && automaton.isAtLeastDeep(state, cursor - start)) {
        state = automaton.next(state, bytes[cursor++]);
        automaton.report(state, cursor, marks, sink);
      }
    }

    void readAll(int from, int to) {
      follow(from);
      state = automaton.run(state, bytes, cursor, to, 0, marks, sink);
      cursor = Math.max(cursor, to);
      follow(to - 1);
    }
  }
}
