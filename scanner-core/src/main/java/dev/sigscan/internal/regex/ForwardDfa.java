package dev.sigscan.internal.regex;

import java.io.IOException;
import java.util.Arrays;

/**
 * A lazy DFA that follows the matches from one start. A state is the list of instructions that wait
 * for a byte, in order of preference and cut off after a match. So the last accepting state of a
 * run marks the match that a backtracking engine would choose. It serves one thread.
 */
final class ForwardDfa {
  /** The state from which nothing matches. It has no row. */
  static final int DEAD = -2;

  /** An entry of the stack has an instruction in its upper bits, and a depth in these. */
  private static final int DEPTH_BITS = 6;

  private static final int MAX_DEPTH = (1 << DEPTH_BITS) - 1;

  final DfaStates states;
  private final Nfa nfa;

  /** When each instruction was last visited, by {@link #closures}. */
  private final long[] visited;

  /** For a visited instruction, a bit for each depth; for an original, its earliest listed copy. */
  private final long[] visits;

  private long closures;
  private long[] list = new long[16];
  private int[] stack = new int[16];
  private int length;
  private boolean accepting;
  private int work;

  ForwardDfa(Nfa nfa) {
    this.nfa = nfa;
    states = new DfaStates(nfa.symbolCount());
    visited = new long[nfa.size()];
    visits = new long[nfa.size()];
  }

  long bytes() {
    return states.bytes() + 16L * nfa.size();
  }

  int start(int context, WorkMeter meter) throws IOException {
    if (states.initial[context] == DfaStates.UNKNOWN) {
      clear();
      addClosure(0, context);
      meter.add(work);
      int state = length == 0 ? DEAD : states.intern(list, length, accepting);
      states.initial[context] = state;
    }
    return states.initial[context];
  }

  /** The state after a byte; the context is the one behind that byte. */
  int next(int state, byte value, int context, WorkMeter meter) throws IOException {
    int next = states.transitions[state + nfa.symbol(value, context)];
    return next != DfaStates.UNKNOWN ? next : workOut(state, value, context, meter);
  }

  /** Whether any match starts at a position, however long it is. */
  boolean matchesAt(Subject subject, int start, WorkMeter meter) throws IOException {
    int state = start(subject.context(nfa, start), meter);
    int at = start;
    for (; state != DEAD && !DfaStates.isAccepting(state) && at < subject.to; at++) {
      state = next(state, subject.bytes[at], subject.context(nfa, at + 1), meter);
    }
    meter.add(at - start);
    return DfaStates.isAccepting(state);
  }

  private int workOut(int state, byte value, int context, WorkMeter meter) throws IOException {
    clear();
    for (int i = states.keyStart(state), end = states.keyEnd(state); i < end && !accepting; i++) {
      int instruction = (int) states.keys[i];
      work++;
      if (nfa.reads(instruction, value & 0xff)) {
        addClosure(instruction + 1, context);
      }
    }
    meter.add(work);
    int symbol = nfa.symbol(value, context);
    if (length == 0) {
      states.transitions[state + symbol] = DEAD;
      return DEAD;
    }
    return states.follow(state, symbol, list, length, accepting);
  }

  private void clear() {
    closures++;
    length = 0;
    accepting = false;
    work = DfaStates.STEPS_PER_LOOKUP;
  }

  /**
   * Lists what an instruction leads to without reading, depth first. The depth is the number of
   * surrounding rounds that have read nothing yet.
   */
  private void addClosure(int first, int context) {
    int top = push(0, first, 0);
    while (top > 0 && !accepting) {
      int at = stack[--top] >>> DEPTH_BITS;
      int depth = stack[top] & MAX_DEPTH;
      byte operation = nfa.operations[at];
      int operand = nfa.operands[at];
      work += 2;
      if (operation == Nfa.BYTE || operation == Nfa.ACCEPT) {
        addToList(at);
      } else if (isFirstVisit(at, depth)) {
        top =
            switch (operation) {
              case Nfa.NEXT_OR_JUMP -> push(push(top, operand, depth), at + 1, depth);
              case Nfa.JUMP_OR_NEXT -> push(push(top, at + 1, depth), operand, depth);
              case Nfa.JUMP -> push(top, operand, depth);
              case Nfa.ENTER -> push(top, at + 1, Math.min(MAX_DEPTH, depth + 1));
              case Nfa.LEAVE -> depth > 0 ? push(top, operand, depth - 1) : push(top, at + 1, 0);
              default -> nfa.fallsThrough(at, context) ? push(top, at + 1, depth) : top;
            };
      }
    }
  }

  private boolean isFirstVisit(int instruction, int depth) {
    long before = visited[instruction] == closures ? visits[instruction] : 0;
    visited[instruction] = closures;
    visits[instruction] = before | 1L << depth;
    return visits[instruction] != before;
  }

  /** Leaves out an instruction that can match nothing that a preferred one does not. */
  private void addToList(int instruction) {
    int original = nfa.originals[instruction] < 0 ? instruction : nfa.originals[instruction];
    if (visited[original] == closures && visits[original] <= instruction) {
      return;
    }
    visited[original] = closures;
    visits[original] = instruction;
    if (length == list.length) {
      list = Arrays.copyOf(list, 2 * length);
    }
    list[length++] = instruction;
    accepting = nfa.operations[instruction] == Nfa.ACCEPT;
  }

  private int push(int top, int instruction, int depth) {
    if (top == stack.length) {
      stack = Arrays.copyOf(stack, 2 * top);
    }
    stack[top] = instruction << DEPTH_BITS | depth;
    return top + 1;
  }
}
