package dev.sigscan.internal.prefilter;

import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.automaton.VisitedMarks;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs automata only where a filter lets them, with the same matches as plain runs. An automaton
 * never reads a byte twice. One thread may reuse an instance for many searches.
 */
public final class FilteredSearch {
  private static final int BLOCK = FilterScratch.BLOCK;

  /** Where the automata take this many steps, the filter costs more than it saves. */
  private static final int DENSE = BLOCK * 3 / 4;

  private static final int PLAIN_BLOCKS = 8;

  private final FilterScratch scratch = new FilterScratch();

  /** The words of the block's starts that are not zero, and where each begins. */
  private final long[] words = new long[scratch.starts.length];

  private final int[] bases = new int[words.length];

  /**
   * Reports the atoms that lie wholly in a range, by their end in the array.
   *
   * @param bytes has {@link Prefilter#PADDING} spare bytes after {@code to}
   */
  public void search(Prefilter filter, List<AutomatonRun> runs, byte[] bytes, int from, int to) {
    for (int i = 0; i < runs.size(); i++) {
      runs.get(i).begin(bytes, to);
    }
    for (int block = from; block < to; ) {
      int end = Math.min(to, block + BLOCK);
      filter.mark(bytes, block, end, scratch);
      int count = takeWords(block, end);
      int steps = 0;
      for (int i = 0; i < runs.size(); i++) {
        steps += followSurvivors(runs.get(i), count);
      }
      if (steps > DENSE * runs.size() && end < to) {
        block = end;
        end = Math.min(to, block + PLAIN_BLOCKS * BLOCK);
        for (int i = 0; i < runs.size(); i++) {
          runs.get(i).readAll(block, end);
        }
      }
      block = end;
    }
  }

  /** Leaves the scratch's starts empty for the next block. */
  private int takeWords(int from, int to) {
    long[] starts = scratch.starts;
    int count = 0;
    for (int word = 0, last = (to - from - 1) / Long.SIZE; word <= last; word++) {
      if (starts[word] != 0) {
        words[count] = starts[word];
        bases[count++] = from + word * Long.SIZE;
        starts[word] = 0;
      }
    }
    return count;
  }

  private int followSurvivors(AutomatonRun run, int count) {
    run.steps = 0;
    for (int word = 0; word < count; word++) {
      int base = bases[word];
      for (long bits = base + Long.SIZE <= run.settled ? 0 : words[word];
          bits != 0;
          bits &= bits - 1) {
        int start = base + Long.numberOfTrailingZeros(bits);
        if (run.prefixes == null || run.prefixes.mayBeAt(run.bytes, start)) {
          run.follow(start);
        }
      }
    }
    return run.steps;
  }

  /** One automaton's way through a range, which only goes forward. */
  public static final class AutomatonRun {
    private final Automaton automaton;
    private final VisitedMarks marks;
    private final Automaton.Sink sink;
    private byte[] bytes = new byte[0];
    private int limit;
    private int state;
    private int cursor;
    private int steps;

    /** All atoms that start before this have been reported. */
    private int settled;

    private @Nullable AtomPrefixSet prefixes;

    /** Passes over the survivors that are another automaton's. */
    public void restrictTo(AtomPrefixSet own) {
      prefixes = own;
    }

    public AutomatonRun(Automaton automaton, VisitedMarks marks, Automaton.Sink sink) {
      this.automaton = automaton;
      this.marks = marks;
      this.sink = sink;
    }

    private void begin(byte[] text, int end) {
      bytes = text;
      limit = end;
      state = Automaton.ROOT;
      cursor = 0;
      settled = 0;
    }

    /** Reads on for as long as an atom that began at or before {@code start} can still match. */
    private void follow(int start) {
      if (start > cursor) {
        state = Automaton.ROOT;
        cursor = start;
      }
      while (cursor < limit && automaton.isAtLeastDeep(state, cursor - start)) {
        int before = state;
        state = automaton.next(state, bytes[cursor++]);
        automaton.report(state, cursor, marks, sink);
        steps++;
        if (state == before && state != Automaton.ROOT && automaton.reportsNothing(state, marks)) {
          skipRun();
        }
      }
    }

    /**
     * A state that a byte leads back to stays as it is for a whole run of that byte, such as
     * padding.
     */
    private void skipRun() {
      int same = Arrays.mismatch(bytes, cursor - 1, limit - 1, bytes, cursor, limit);
      cursor = same < 0 ? limit : cursor + same;
      if (!automaton.isAtLeastDeep(state, Long.SIZE)) {
        settled = cursor - Long.SIZE;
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
