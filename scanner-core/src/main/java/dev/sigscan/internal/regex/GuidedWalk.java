package dev.sigscan.internal.regex;

import java.io.IOException;

/**
 * Finds the ends of matches without the forward DFA, for dense matches of an expression such as
 * {@code a.{1,99}b.{1,99}c}, which has too many states. The backward DFA says which instructions
 * lead to a match from each position, so at every choice the walk knows which way to go.
 */
final class GuidedWalk {
  /** The preferred match goes beyond the limit, so the walk cannot tell which one counts. */
  static final int TOO_LONG = -2;

  private static final int STARTS_PER_BLOCK = 4096;
  private static final int MAX_INSTRUCTIONS = 4096;

  private final Nfa nfa;
  private final BackwardDfa backward;
  private final int words;

  /** The backward DFA's set for each position from {@link #blockStart} on. */
  private final long[] live;

  private int blockStart;
  private int blockEnd;

  GuidedWalk(DfaCache.Entry dfas) {
    nfa = dfas.nfa;
    backward = dfas.backward();
    words = backward.words;
    live = new long[(STARTS_PER_BLOCK + nfa.reach() + 1) * words];
  }

  /** Empty rounds, and assertions at the limit, have rules that the backward DFA does not know. */
  static boolean suits(Nfa nfa) {
    return nfa.size() <= MAX_INSTRUCTIONS
        && !nfa.hasEmptyRounds
        && !(nfa.hasAssertions && nfa.maxLength >= nfa.limit);
  }

  /** Must be called before the first start in a subject. */
  void forget() {
    blockEnd = 0;
  }

  /** As {@link MatchEnds#find}, or {@link #TOO_LONG}. */
  int find(Subject subject, int start, WorkMeter meter) throws IOException {
    if (start >= blockEnd) {
      blockStart = start;
      blockEnd = start + STARTS_PER_BLOCK;
      backward.listSets(subject, start, Math.min(subject.to, blockEnd + nfa.reach()), live, meter);
    }
    if (!isLive(0, start)) {
      return MatchEnds.NONE;
    }
    int at = start;
    int steps = 0;
    for (int i = 0; nfa.operations[i] != Nfa.ACCEPT && at - start <= nfa.limit; steps++) {
      int operand = nfa.operands[i];
      at += nfa.operations[i] == Nfa.BYTE ? 1 : 0;
      i =
          switch (nfa.operations[i]) {
            case Nfa.NEXT_OR_JUMP -> isLive(i + 1, at) ? i + 1 : operand;
            case Nfa.JUMP_OR_NEXT -> isLive(operand, at) ? operand : i + 1;
            case Nfa.JUMP -> operand;
            default -> i + 1;
          };
    }
    meter.add(steps);
    return at - start <= nfa.limit ? at : TOO_LONG;
  }

  private boolean isLive(int instruction, int position) {
    return (live[(position - blockStart) * words + instruction / Long.SIZE] >>> instruction & 1)
        != 0;
  }
}
