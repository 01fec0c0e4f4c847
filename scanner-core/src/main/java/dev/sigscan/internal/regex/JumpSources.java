package dev.sigscan.internal.regex;

/**
 * For each instruction of an NFA, those that jump to it. They are kept as words of bits, since all
 * rounds of a counted repeat jump to its end.
 */
final class JumpSources {
  /** A bit for each instruction that has any. */
  final long[] targets;

  // Each target has a linked list of entries, from the highest word down. Entry 0 ends it.
  private final int[] firstEntries;
  private final int[] nextEntries;
  private final int[] entryWords;
  private final long[] entryBits;

  JumpSources(Nfa nfa, int words) {
    int most = 1;
    for (int i = 0; i < nfa.size(); i++) {
      most += nfa.jumps(i) ? 1 : 0;
    }
    targets = new long[words];
    firstEntries = new int[nfa.size()];
    nextEntries = new int[most];
    entryWords = new int[most];
    entryBits = new long[most];
    int entries = 0;
    for (int source = 0; source < nfa.size(); source++) {
      if (nfa.jumps(source)) {
        int target = nfa.operands[source];
        targets[target / Long.SIZE] |= 1L << target;
        if (firstEntries[target] == 0 || entryWords[firstEntries[target]] != source / Long.SIZE) {
          nextEntries[++entries] = firstEntries[target];
          entryWords[entries] = source / Long.SIZE;
          firstEntries[target] = entries;
        }
        entryBits[firstEntries[target]] |= 1L << source;
      }
    }
  }

  /** Sets the bits of a target's sources, and returns the highest word that holds one. */
  int addSources(int target, long[] bits) {
    for (int entry = firstEntries[target]; entry != 0; entry = nextEntries[entry]) {
      bits[entryWords[entry]] |= entryBits[entry];
    }
    return entryWords[firstEntries[target]];
  }
}
