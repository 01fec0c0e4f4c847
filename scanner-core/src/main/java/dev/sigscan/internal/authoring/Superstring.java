package dev.sigscan.internal.authoring;

import dev.sigscan.internal.automaton.Automaton;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Finds a shortest byte string that contains all of a few others.
 *
 * <p>It is a shortest-path search over pairs of an automaton state and the set of strings found.
 * Only the states that end a string are kept, and a step is the whole run of bytes from one to the
 * next, so the cost does not multiply the number of sets by the strings' length.
 */
public final class Superstring {
  /** There are 2 to this power sets. */
  public static final int MAX_STRINGS = 16;

  private final List<byte[]> strings;
  private final int count;

  /** How many bytes of the second string the automaton has read once it ends the first. */
  private final int[][] overlaps;

  private Superstring(List<byte[]> strings) {
    this.strings = strings;
    count = strings.size();
    overlaps = new int[count][count];
    Automaton automaton = new Automaton(strings, false);
    List<int[]> paths = strings.stream().map(string -> path(automaton, string)).toList();
    for (int first = 0; first < count; first++) {
      for (int second = 0; second < count; second++) {
        int state = paths.get(first)[strings.get(first).length];
        int depth;
        // States are numbered breadth first, so those of a path ascend.
        while ((depth = Arrays.binarySearch(paths.get(second), state)) < 0) {
          state = automaton.suffixOf(state);
        }
        overlaps[first][second] = depth;
      }
    }
  }

  /** Takes one to {@link #MAX_STRINGS} strings, none of them empty. */
  public static byte[] shortest(List<byte[]> strings) {
    return new Superstring(outermost(strings)).search();
  }

  /** A string within another is found on the way to that one's end. */
  private static List<byte[]> outermost(List<byte[]> strings) {
    List<byte[]> longestFirst = new ArrayList<>(strings);
    longestFirst.sort(Comparator.comparingInt(string -> -string.length));
    Automaton.Counter counter = new Automaton(longestFirst, false).new Counter();
    List<byte[]> kept = new ArrayList<>();
    for (int i = 0; i < longestFirst.size(); i++) {
      if (counter.counts()[i] == 0) {
        kept.add(longestFirst.get(i));
        counter.restart();
        counter.feed(longestFirst.get(i), 0, longestFirst.get(i).length);
      }
    }
    return kept;
  }

  private static int[] path(Automaton automaton, byte[] string) {
    int[] states = new int[string.length + 1];
    for (int i = 0; i < string.length; i++) {
      states[i + 1] = automaton.next(states[i], string[i]);
    }
    return states;
  }

  private byte[] search() {
    int all = (1 << count) - 1;
    // The bytes still needed, by the set found and the string that ended last.
    int[] needed = new int[(all + 1) * count];
    for (int found = all - 1; found > 0; found--) {
      for (int last = 0; last < count; last++) {
        needed[found * count + last] = cost(needed, found, last, bestNext(needed, found, last));
      }
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int found = 0, last = -1; found != all; found |= 1 << last) {
      int next = bestNext(needed, found, last);
      byte[] string = strings.get(next);
      out.write(string, overlap(last, next), string.length - overlap(last, next));
      last = next;
    }
    return out.toByteArray();
  }

  private int bestNext(int[] needed, int found, int last) {
    int best = -1;
    for (int next = 0; next < count; next++) {
      if ((found >> next & 1) == 0
          && (best < 0 || cost(needed, found, last, next) < cost(needed, found, last, best))) {
        best = next;
      }
    }
    return best;
  }

  private int cost(int[] needed, int found, int last, int next) {
    return strings.get(next).length
        - overlap(last, next)
        + needed[(found | 1 << next) * count + next];
  }

  private int overlap(int last, int next) {
    return last < 0 ? 0 : overlaps[last][next];
  }
}
