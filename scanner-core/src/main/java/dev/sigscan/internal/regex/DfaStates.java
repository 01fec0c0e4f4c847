package dev.sigscan.internal.regex;

import java.util.Arrays;

/**
 * The states and transitions that a lazy DFA has met so far. When they take too much room, all are
 * forgotten, so a step never costs more than working out one new state.
 *
 * <p>A state is the index of its row in {@link #transitions}. It is odd if the state is accepting.
 */
final class DfaStates {
  /** No state; in the table, a transition that has not been worked out. */
  static final int UNKNOWN = 0;

  /** About what finding or adding a state costs beside reading its key, in steps. */
  static final int STEPS_PER_LOOKUP = 24;

  private static final int MAX_BYTES = 2 << 20;
  private static final int FIRST_CAPACITY = 8;

  /** The next state is at a state plus a symbol. */
  int[] transitions;

  /** The state in which a run starts, for each context. */
  final int[] initial = new int[Subject.CONTEXTS];

  /** What the states stand for, one after another. */
  long[] keys = new long[4 * FIRST_CAPACITY];

  /** Rises whenever the states are forgotten. */
  int generation;

  /** Even, and with room for a row that starts at an odd index. */
  private final int width;

  private int[] keyEnds = new int[FIRST_CAPACITY];
  private int[] hashes = new int[FIRST_CAPACITY];
  private int[] slots = new int[2 * FIRST_CAPACITY];

  /** Row 0 is not used. */
  private int rows = 1;

  DfaStates(int symbols) {
    width = (symbols + 2) & ~1;
    transitions = new int[FIRST_CAPACITY * width];
  }

  static boolean isAccepting(int state) {
    return (state & 1) != 0;
  }

  int keyStart(int state) {
    return keyEnds[state / width - 1];
  }

  int keyEnd(int state) {
    return keyEnds[state / width];
  }

  long bytes() {
    return 4L * (transitions.length + 2 * slots.length) + 8L * keys.length;
  }

  /** Finds or adds the state that follows another, and notes the transition. */
  int follow(int state, int symbol, long[] key, int length, boolean accepting) {
    int before = generation;
    int next = intern(key, length, accepting);
    if (generation == before) {
      transitions[state + symbol] = next;
    }
    return next;
  }

  /** Finds or adds the state with a key. That may forget all others. */
  int intern(long[] key, int length, boolean accepting) {
    int hash = hash(key, length);
    int mask = slots.length - 1;
    for (int slot = hash & mask; slots[slot] != UNKNOWN; slot = (slot + 1) & mask) {
      int row = slots[slot] / width;
      if (hashes[row] == hash
          && Arrays.equals(keys, keyEnds[row - 1], keyEnds[row], key, 0, length)) {
        return slots[slot];
      }
    }
    makeRoom(length);
    int row = rows++;
    System.arraycopy(key, 0, keys, keyEnds[row - 1], length);
    keyEnds[row] = keyEnds[row - 1] + length;
    hashes[row] = hash;
    int state = row * width + (accepting ? 1 : 0);
    place(state);
    return state;
  }

  private void makeRoom(int keyLength) {
    boolean grows = rows == keyEnds.length || keyEnds[rows - 1] + keyLength > keys.length;
    if (grows && bytes() > MAX_BYTES / 2) {
      Arrays.fill(transitions, 0, rows * width, UNKNOWN);
      Arrays.fill(slots, UNKNOWN);
      Arrays.fill(initial, UNKNOWN);
      rows = 1;
      generation++;
    }
    if (keyEnds[rows - 1] + keyLength > keys.length) {
      keys = Arrays.copyOf(keys, Math.max(2 * keys.length, keyEnds[rows - 1] + keyLength));
    }
    if (rows == keyEnds.length) {
      transitions = Arrays.copyOf(transitions, 2 * rows * width);
      keyEnds = Arrays.copyOf(keyEnds, 2 * rows);
      hashes = Arrays.copyOf(hashes, 2 * rows);
      int[] states = slots;
      slots = new int[4 * rows];
      for (int state : states) {
        if (state != UNKNOWN) {
          place(state);
        }
      }
    }
  }

  private void place(int state) {
    int mask = slots.length - 1;
    int slot = hashes[state / width] & mask;
    while (slots[slot] != UNKNOWN) {
      slot = (slot + 1) & mask;
    }
    slots[slot] = state;
  }

  private static int hash(long[] key, int length) {
    long hash = length;
    for (int i = 0; i < length; i++) {
      hash = (Long.rotateLeft(hash, 29) ^ key[i]) * 0x9E3779B97F4A7C15L;
    }
    return (int) (((hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32);
  }
}
