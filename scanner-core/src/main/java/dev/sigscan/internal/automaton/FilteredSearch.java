package dev.sigscan.internal.automaton;

import java.util.Arrays;
import java.util.List;

/**
 * Runs automata only where a filter lets them, with the same matches as plain runs. An automaton
 * never reads a byte twice. One thread may reuse an instance for many searches.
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
  public void search(AtomFilter filter, List<Walk> walks, byte[] bytes, int from, int to) {
    for (int i = 0; i < walks.size(); i++) {
      walks.get(i).begin(bytes, to);
    }
    for (int block = from; block < to; ) {
      int end = Math.min(to, block + BLOCK);
      Arrays.fill(starts, 0);
      filter.mark(bytes, block, end, candidates, starts);
      int survivors = 0;
      for (int i = 0; i < walks.size(); i++) {
        survivors = followSurvivors(walks.get(i), block, end);
      }
      if (survivors > DENSE && end < to) {
        block = end;
        end = Math.min(to, block + PLAIN_BLOCKS * BLOCK);
        for (int i = 0; i < walks.size(); i++) {
          walks.get(i).readAll(block, end);
        }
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

  /** One automaton's way through a range, which only goes forward. */
  public static final class Walk {
    private final Automaton automaton;
    private final Marks marks;
    private final Automaton.Sink sink;
    private byte[] bytes = new byte[0];
    private int limit;
    private int state;
    private int cursor;

    public Walk(Automaton automaton, Marks marks, Automaton.Sink sink) {
      this.automaton = automaton;
      this.marks = marks;
      this.sink = sink;
    }

    private void begin(byte[] text, int end) {
      bytes = text;
      limit = end;
      state = Automaton.ROOT;
      cursor = 0;
    }

    /** Reads on for as long as an atom that began at or before {@code start} can still match. */
    private void follow(int start) {
      if (start > cursor) {
        state = Automaton.ROOT;
        cursor = start;
      }
      while (cursor < limit && automaton.isAtLeastDeep(state, cursor - start)) {
        state = automaton.next(state, bytes[cursor++]);
        automaton.report(state, cursor, marks, sink);
      }
    }

    private void readAll(int from, int to) {
      follow(from);
      state = automaton.run(state, bytes, cursor, to, 0, marks, sink);
      cursor = Math.max(cursor, to);
      follow(to - 1);
    }
  }
}
