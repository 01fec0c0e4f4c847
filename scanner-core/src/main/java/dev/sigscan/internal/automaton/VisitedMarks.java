package dev.sigscan.internal.automaton;

import java.util.Arrays;

/**
 * The patterns that one search no longer wants to hear of, such as those it has already found. Runs
 * of them along the exit links are skipped in one step, and starting afresh costs nothing.
 */
public final class VisitedMarks {
  private final int[] stamps;
  private final int[] skips;
  private int epoch = 1;

  public VisitedMarks(int patterns) {
    stamps = new int[patterns];
    skips = new int[patterns];
  }

  /** Makes every pattern wanted again. */
  public void reset() {
    if (++epoch == 0) {
      Arrays.fill(stamps, 0);
      epoch = 1;
    }
  }

  void visit(int pattern, int next) {
    stamps[pattern] = epoch;
    skips[pattern] = next;
  }

  int firstWanted(int pattern) {
    int wanted = pattern;
    while (wanted != Automaton.NONE && stamps[wanted] == epoch) {
      wanted = skips[wanted];
    }
    while (pattern != wanted) {
      int next = skips[pattern];
      skips[pattern] = wanted;
      pattern = next;
    }
    return wanted;
  }
}
