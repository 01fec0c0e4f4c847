package dev.sigscan.internal.automaton;

import dev.sigscan.internal.store.ArrayReader;
import dev.sigscan.internal.store.ArrayWriter;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * An Aho-Corasick automaton over the 256 byte values. Immutable.
 *
 * <p>States are numbered breadth first, so a state's children are neighbours and its suffix link
 * points to a lower number. The states nearest the root have a full row of transitions; the others
 * have their children's labels and a suffix link. Each state names the first pattern that ends in
 * it or in a suffix of it (the compressed exit link) and each pattern names the next, so reporting
 * costs one step a hit.
 */
public final class Automaton {
  /** The state before any byte. */
  public static final int ROOT = 0;

  static final int NONE = -1;

  /** Receives matches. */
  @FunctionalInterface
  public interface Sink {
    /** Takes a match that ends just before {@code end}; returns whether more of it are wanted. */
    boolean found(int pattern, long end);
  }

  private final Trie trie;
  private final int denseStates;
  private final int[] dense;
  private final int[] suffix;
  private final int[] firstPattern;
  private final int[] nextPattern;

  /** Builds in time linear in the patterns' length. A pattern's id is its place in the list. */
  public Automaton(List<byte[]> patterns, boolean ignoreCase) {
    trie = new Trie(patterns, ignoreCase);
    // Rows take 1 KB each: about as much in all as the sparse states, and at most 1 MB.
    denseStates = Math.min(1 + trie.states / 64, 1024);
    dense = new int[denseStates << 8];
    suffix = new int[trie.states];
    firstPattern = new int[trie.states];
    nextPattern = new int[patterns.size()];
    linkSuffixes();
    linkExits();
  }

  public Automaton(ArrayReader in) throws IOException {
    trie = new Trie(in);
    dense = in.ints();
    denseStates = dense.length >> 8;
    suffix = in.ints();
    firstPattern = in.ints();
    nextPattern = in.ints();
  }

  public void write(ArrayWriter out) throws IOException {
    trie.write(out);
    out.write(dense);
    out.write(suffix);
    out.write(firstPattern);
    out.write(nextPattern);
  }

  private void linkSuffixes() {
    for (int state = 0; state < trie.states; state++) {
      int endOfChildren = trie.firstChild[state + 1];
      for (int child = trie.firstChild[state]; child < endOfChildren; child++) {
        suffix[child] = state == ROOT ? ROOT : next(suffix[state], trie.labels[child]);
      }
      if (state < denseStates) {
        fillRow(state);
      }
    }
  }

  private void fillRow(int state) {
    int row = state << 8;
    System.arraycopy(dense, suffix[state] << 8, dense, row, 256);
    for (int child = trie.firstChild[state]; child < trie.firstChild[state + 1]; child++) {
      dense[row | (trie.labels[child] & 0xff)] = child;
    }
    for (int letter = 'A'; letter <= 'Z'; letter++) {
      dense[row | letter] = dense[row | trie.fold[letter]];
    }
  }

  private void linkExits() {
    Arrays.fill(firstPattern, NONE);
    for (int pattern = nextPattern.length - 1; pattern >= 0; pattern--) {
      nextPattern[pattern] = firstPattern[trie.ends[pattern]];
      firstPattern[trie.ends[pattern]] = pattern;
    }
    for (int state = 1; state < trie.states; state++) {
      int exit = firstPattern[suffix[state]];
      int last = firstPattern[state];
      if (last == NONE) {
        firstPattern[state] = exit;
        continue;
      }
      while (nextPattern[last] != NONE) {
        last = nextPattern[last];
      }
      nextPattern[last] = exit;
    }
  }

  /**
   * Reads one chunk and returns the state to give with the next.
   *
   * @param base the position of {@code bytes[0]}
   */
  public int run(
      int state, byte[] bytes, int from, int to, long base, VisitedMarks marks, Sink sink) {
    for (int i = from; i < to; i++) {
      state = next(state, bytes[i]);
      report(state, base + i + 1, marks, sink);
    }
    return state;
  }

  public int next(int state, byte value) {
    while (state >= denseStates) {
      byte label = trie.fold[value & 0xff];
      int endOfChildren = trie.firstChild[state + 1];
      for (int child = trie.firstChild[state]; child < endOfChildren; child++) {
        if (trie.labels[child] == label) {
          return child;
        }
      }
      state = suffix[state];
    }
    return dense[state << 8 | (value & 0xff)];
  }

  public void report(int state, long end, VisitedMarks marks, Sink sink) {
    int pattern = firstPattern[state];
    while (pattern != NONE && (pattern = marks.firstWanted(pattern)) != NONE) {
      if (!sink.found(pattern, end)) {
        marks.visit(pattern, nextPattern[pattern]);
      }
      pattern = nextPattern[pattern];
    }
  }

  public int states() {
    return trie.states;
  }

  public int suffixOf(int state) {
    return suffix[state];
  }

  /** Whether a pattern ends in the state, or in a suffix of it. */
  public boolean endsPattern(int state) {
    return firstPattern[state] != NONE;
  }

  public boolean reportsNothing(int state, VisitedMarks marks) {
    return marks.firstWanted(firstPattern[state]) == NONE;
  }

  /** Whether the state stands for at least {@code depth} bytes. */
  public boolean isAtLeastDeep(int state, int depth) {
    return depth < trie.levels.length && state >= trie.levels[depth];
  }

  /** Counts every pattern's occurrences, at a cost that does not depend on their number. */
  public final class Counter {
    private final long[] visits = new long[trie.states];
    private int state = ROOT;

    /** Keeps the counts, but lets no match span what was read and what follows. */
    public void restart() {
      state = ROOT;
    }

    /** Reads the next chunk. */
    public void feed(byte[] bytes, int from, int to) {
      for (int i = from; i < to; i++) {
        state = next(state, bytes[i]);
        visits[state]++;
      }
    }

    /** The counts by pattern: each state's visits, added up the suffix-link tree. */
    public long[] counts() {
      long[] totals = visits.clone();
      for (int deep = totals.length - 1; deep > ROOT; deep--) {
        totals[suffix[deep]] += totals[deep];
      }
      return Arrays.stream(trie.ends).mapToLong(end -> totals[end]).toArray();
    }
  }
}
