package dev.sigscan.internal.automaton;

import dev.sigscan.internal.store.ArrayReader;
import dev.sigscan.internal.store.ArrayWriter;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * A trie in breadth-first order, built level by level with a radix sort: each state stands for a
 * range of the patterns, which is split by the next byte.
 */
final class Trie {
  private static final int SMALL_RANGE = 32;

  /** Maps an input byte to its label. */
  final byte[] fold;

  /** The children of state s are firstChild[s] up to firstChild[s + 1]. */
  final int[] firstChild;

  /** The byte that leads into each state. */
  final byte[] labels;

  /** The state in which each pattern ends. */
  final int[] ends;

  /** The first state of each depth. */
  final int[] levels;

  final int states;

  Trie(ArrayReader in) throws IOException {
    fold = in.bytes();
    firstChild = in.ints();
    labels = in.bytes();
    ends = in.ints();
    levels = in.ints();
    states = labels.length;
  }

  Trie(List<byte[]> patterns, boolean ignoreCase) {
    fold = new byte[256];
    for (int value = 0; value < 256; value++) {
      fold[value] = (byte) (ignoreCase && value >= 'A' && value <= 'Z' ? value | 0x20 : value);
    }
    long total = 1;
    int longest = 0;
    for (byte[] pattern : patterns) {
      if (pattern.length == 0) {
        throw new IllegalArgumentException("an empty pattern matches everywhere");
      }
      total += pattern.length;
      longest = Math.max(longest, pattern.length);
    }
    int[] children = new int[Math.toIntExact(total + 1)];
    byte[] incoming = new byte[children.length];
    levels = new int[longest + 1];
    ends = new int[patterns.size()];
    states = grow(patterns, children, incoming);
    firstChild = Arrays.copyOf(children, states + 1);
    labels = Arrays.copyOf(incoming, states);
  }

  void write(ArrayWriter out) throws IOException {
    out.write(fold);
    out.write(firstChild);
    out.write(labels);
    out.write(ends);
    out.write(levels);
  }

  /** Moves every pattern's entry in {@link #ends} down one level at a time. */
  private int grow(List<byte[]> patterns, int[] children, byte[] incoming) {
    // The unfinished patterns in order of state, each as its next label above its id.
    long[] open = new long[patterns.size()];
    Arrays.setAll(open, id -> id);
    int openCount = open.length;
    int made = 1;
    int linked = 0;
    for (int depth = 0; openCount > 0; depth++) {
      levels[depth + 1] = made;
      int kept = 0;
      for (int from = 0, to = 0; from < openCount; from = to) {
        int parent = ends[(int) open[from]];
        for (; to < openCount && ends[(int) open[to]] == parent; to++) {
          int id = (int) open[to];
          open[to] = (fold[patterns.get(id)[depth] & 0xff] & 0xffL) << 32 | id;
        }
        sortByLabel(open, from, to);
        while (linked <= parent) {
          children[linked++] = made;
        }
        for (int i = from, previous = -1; i < to; i++) {
          int label = (int) (open[i] >>> 32);
          int id = (int) open[i];
          if (label != previous) {
            incoming[made++] = (byte) label;
            previous = label;
          }
          ends[id] = made - 1;
          if (patterns.get(id).length > depth + 1) {
            open[kept++] = id;
          }
        }
      }
      openCount = kept;
    }
    Arrays.fill(children, linked, made + 1, made);
    return made;
  }

  private static void sortByLabel(long[] entries, int from, int to) {
    if (to - from <= SMALL_RANGE) {
      Arrays.sort(entries, from, to);
      return;
    }
    int[] next = new int[257];
    long[] unsorted = Arrays.copyOfRange(entries, from, to);
    for (long entry : unsorted) {
      next[(int) (entry >>> 32) + 1]++;
    }
    for (int label = 1; label < next.length; label++) {
      next[label] += next[label - 1];
    }
    for (long entry : unsorted) {
      entries[from + next[(int) (entry >>> 32)]++] = entry;
    }
  }
}
