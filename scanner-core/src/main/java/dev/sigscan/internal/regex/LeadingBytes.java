package dev.sigscan.internal.regex;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Which values each of the first few bytes of a match can have. It rules out most starts quickly.
 */
final class LeadingBytes {
  private static final int MOST = 8;

  /** For each value, bit n is set if it cannot be byte n of a match. */
  private final int[] mismatches = new int[ByteSets.VALUES];

  private final int count;

  /** Whether a match can start only where the subject does. */
  final boolean anchored;

  LeadingBytes(Nfa nfa) {
    count = (int) Math.min(MOST, Math.max(nfa.minLength, nfa.isLimited() ? 1 : 0));
    Arrays.fill(mismatches, (1 << count) - 1);
    BitSet reached = ByteSets.range(0, 0);
    anchored = isAnchored(nfa, closure(nfa, reached, Subject.END));
    for (int index = 0; index < count; index++) {
      BitSet current = closure(nfa, reached, Subject.START | Subject.END);
      BitSet values = new BitSet();
      reached = new BitSet();
      for (int i = current.nextSetBit(0); i >= 0; i = current.nextSetBit(i + 1)) {
        if (nfa.operations[i] == Nfa.BYTE) {
          values.or(nfa.sets[nfa.operands[i]]);
          reached.set(i + 1);
        }
      }
      for (int value = values.nextSetBit(0); value >= 0; value = values.nextSetBit(value + 1)) {
        mismatches[value] &= ~(1 << index);
      }
    }
  }

  /** The first start from {@code from} to {@code last} that is not ruled out, or -1 (shift-or). */
  int find(Subject subject, int from, int last) {
    if (count == 0) {
      return from <= last ? from : -1;
    }
    byte[] bytes = subject.bytes;
    int end = Math.min(subject.to - count, last) + count;
    int whole = 1 << (count - 1);
    int failed = -1;
    for (int i = from; i < end; i++) {
      failed = failed << 1 | mismatches[bytes[i] & 0xff];
      if ((failed & whole) == 0) {
        return i + 1 - count;
      }
    }
    return -1;
  }

  private static boolean isAnchored(Nfa nfa, BitSet awayFromStart) {
    for (int i = awayFromStart.nextSetBit(0); i >= 0; i = awayFromStart.nextSetBit(i + 1)) {
      if (nfa.operations[i] == Nfa.BYTE || nfa.operations[i] == Nfa.ACCEPT) {
        return false;
      }
    }
    return true;
  }

  /** All that the instructions lead to without reading, at a word boundary or not. */
  private static BitSet closure(Nfa nfa, BitSet instructions, int context) {
    BitSet all = (BitSet) instructions.clone();
    for (int i = all.nextSetBit(0); i >= 0; ) {
      int resume = i + 1;
      if (nfa.fallsThrough(i, context) || nfa.fallsThrough(i, context | Subject.BOUNDARY)) {
        all.set(i + 1);
      }
      if (nfa.jumps(i) && !all.get(nfa.operands[i])) {
        all.set(nfa.operands[i]);
        resume = Math.min(resume, nfa.operands[i]);
      }
      i = all.nextSetBit(resume);
    }
    return all;
  }
}
