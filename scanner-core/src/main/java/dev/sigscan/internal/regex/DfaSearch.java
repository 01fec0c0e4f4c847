package dev.sigscan.internal.regex;

import java.io.IOException;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the starts of an expression's matches without backtracking. One instance serves one search
 * after another, on one thread.
 *
 * <p>Usually few starts pass {@link LeadingBytes}, and the forward DFA soon rejects those. When
 * that has cost more than reading everything once, the backward DFA marks all starts in one pass.
 * Either may need far more states than the other, so a backward pass that proves costly is given
 * up, and tried again when the forward runs have cost as much.
 */
public final class DfaSearch {
  /** What trying a start costs beside the steps of its run. */
  private static final int STEPS_PER_START = 8;

  /** Less work than this is not worth a backward pass. */
  private static final int FEW_STEPS = 256;

  private static final int COST_GROWTH = 4;

  private final WorkMeter meter = new WorkMeter();
  private final BitSet marks = new BitSet(0);
  private @Nullable MatchEnds ends;
  private @Nullable GuidedWalk walk;
  private DfaCache.@Nullable Entry dfas;
  private Subject subject = new Subject(new byte[0], 0, 0);

  /** How many steps a backward pass is thought to cost for each byte. */
  private long backwardCost;

  private int firstStart;
  private int lastStart;
  private long stepsBefore;
  private boolean marked;

  /**
   * Whether the forward DFA has run out of room in this subject, and a walk has not failed since.
   */
  private boolean walking;

  private int matchStart;
  private int matchEnd;

  /**
   * Begins a search for an expression that {@link PcreExpression#hasAutomaton has an automaton}.
   *
   * @param deadline by {@link System#nanoTime()}
   */
  public void begin(PcreExpression expression, long deadline) {
    dfas = DfaCache.get(Objects.requireNonNull(expression.nfa()));
    meter.start(deadline);
    backwardCost = 1;
    walk = null;
  }

  /** Whether a match can start only where the content does. */
  public boolean isAnchored() {
    return dfas().nfa.leadingBytes.anchored;
  }

  /** How far from its start a match can end. */
  public int reach() {
    return dfas().nfa.reach();
  }

  /**
   * Sets the bytes to search, and the range of the starts that will be asked for. If the bytes are
   * part of a longer content, they must include two before the first start, and two beyond the
   * reach of the last.
   */
  public void setSubject(byte[] bytes, int from, int to, int firstStart, int lastStart) {
    subject = new Subject(bytes, from, to);
    this.firstStart = firstStart;
    this.lastStart = Math.min(lastStart, isAnchored() ? from : to);
    stepsBefore = meter.steps();
    marked = false;
    walking = false;
    if (ends != null) {
      ends.forget();
    }
  }

  /** The first start of a match from {@code from} to {@code last}, or -1. Calls must move on. */
  public int find(int from, int last) throws IOException {
    try {
      last = Math.min(last, lastStart);
      for (int start; from <= last && (start = nextCandidate(from, last)) >= 0; from = start + 1) {
        if (matchesAt(start)) {
          return start;
        }
      }
      return -1;
    } finally {
      DfaCache.update(dfas());
    }
  }

  /** The length of the match found last, for a YARA string. It is worked out only if asked for. */
  public int length() throws IOException {
    Nfa nfa = dfas().nfa;
    if (matchEnd == MatchEnds.NONE) {
      matchEnd = nfa.minLength == nfa.maxLength ? matchStart + (int) nfa.minLength : findEnd();
    }
    return matchEnd - matchStart;
  }

  private int nextCandidate(int from, int last) throws IOException {
    if (!marked) {
      int start = dfas().nfa.leadingBytes.find(subject, from, last);
      if (start < 0 || !markIfCheaper(start)) {
        return start;
      }
    }
    int start = marks.nextSetBit(from);
    return start <= last ? start : -1;
  }

  private boolean markIfCheaper(int from) throws IOException {
    int to = (int) Math.min(subject.to, (long) lastStart + reach());
    // Compares with a pass that would have served only the starts tried so far.
    long bytesSoFar = (long) from - firstStart + Math.min(reach(), to - from);
    if (meter.steps() - stepsBefore > FEW_STEPS + backwardCost * bytesSoFar) {
      marks.clear();
      long allowance = COST_GROWTH * backwardCost * (to - from);
      marked = dfas().backward().markStarts(subject, from, to, marks, allowance, meter);
      backwardCost *= marked ? 1 : COST_GROWTH;
      stepsBefore = meter.steps();
    }
    return marked;
  }

  private boolean matchesAt(int start) throws IOException {
    Nfa nfa = dfas().nfa;
    meter.add(STEPS_PER_START);
    matchStart = start;
    matchEnd = MatchEnds.NONE;
    if (!nfa.isLimited()) {
      return marked || dfas().forward.matchesAt(subject, start, meter);
    } else if (marked && nfa.minLength > 0 && nfa.maxLength < nfa.limit) {
      return true;
    }
    // The match may be too long, or empty, which in yara is none.
    matchEnd = findEnd();
    return matchEnd > start;
  }

  private int findEnd() throws IOException {
    if (walking && walk != null) {
      int end = walk.find(subject, matchStart, meter);
      if (end != GuidedWalk.TOO_LONG) {
        return end;
      }
      walking = false;
    }
    if (ends == null) {
      ends = new MatchEnds();
    }
    int generation = dfas().forward.states.generation;
    int end = ends.find(dfas(), subject, matchStart, meter);
    if (generation != dfas().forward.states.generation && GuidedWalk.suits(dfas().nfa)) {
      walk = walk != null ? walk : new GuidedWalk(dfas());
      walk.forget();
      walking = true;
    }
    return end;
  }

  private DfaCache.Entry dfas() {
    return Objects.requireNonNull(dfas, "no search has begun");
  }
}
