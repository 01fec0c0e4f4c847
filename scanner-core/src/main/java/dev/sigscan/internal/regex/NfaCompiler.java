package dev.sigscan.internal.regex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a tree into instructions. A counted repeat becomes one copy of its body for each round. */
final class NfaCompiler {
  /**
   * Ends a chain of jumps whose target is not known yet; each holds the place of the one before.
   */
  private static final int NO_JUMP = -1;

  private final int limit;
  private final List<BitSet> sets = new ArrayList<>();
  private final Map<BitSet, Integer> setNumbers = new HashMap<>();
  private byte[] operations = new byte[64];
  private int[] operands = new int[64];
  private int[] originals = new int[64];
  private int size;
  private int stepsLeft;

  private NfaCompiler(int limit, int largest) {
    this.limit = limit;
    stepsLeft = largest;
  }

  /**
   * Returns null if the tree has more than {@code largest} nodes with its repeats written out.
   *
   * @param limit how many bytes a match may see
   * @param wide what a word boundary is
   */
  static @Nullable Nfa compile(RegexNode root, int limit, boolean wide, int largest) {
    NfaCompiler compiler = new NfaCompiler(limit, largest);
    compiler.add(root);
    int size = compiler.emit(Nfa.ACCEPT, 0) + 1;
    return compiler.stepsLeft < 0
        ? null
        : new Nfa(
            root,
            limit,
            wide,
            Arrays.copyOf(compiler.operations, size),
            Arrays.copyOf(compiler.operands, size),
            Arrays.copyOf(compiler.originals, size),
            compiler.sets);
  }

  private void add(RegexNode node) {
    if (--stepsLeft < 0) {
      return;
    }
    if (node instanceof RegexNode.OneOf one) {
      addSet(one.members());
    } else if (node instanceof RegexNode.Sequence sequence) {
      for (RegexNode part : sequence.parts()) {
        add(part);
      }
    } else if (node instanceof RegexNode.Alternatives alternatives) {
      addAlternatives(alternatives.branches());
    } else if (node instanceof RegexNode.Repeat repeat) {
      addRepeat(repeat);
    } else if (node == RegexNode.Assertion.START || node == RegexNode.Assertion.END) {
      emit(Nfa.REQUIRE, node == RegexNode.Assertion.START ? Subject.START : Subject.END);
    } else {
      emit(node == RegexNode.Assertion.BOUNDARY ? Nfa.REQUIRE : Nfa.FORBID, Subject.BOUNDARY);
    }
  }

  private void addSet(BitSet members) {
    Integer number = setNumbers.putIfAbsent(members, sets.size());
    emit(Nfa.BYTE, number != null ? number : sets.size());
    if (number == null) {
      sets.add(members);
    }
  }

  private void addAlternatives(List<RegexNode> branches) {
    BitSet union = unionOfSingleBytes(branches);
    if (union != null) {
      addSet(union);
      return;
    }
    int exits = NO_JUMP;
    for (int i = 0; i < branches.size() - 1; i++) {
      int choice = emit(Nfa.NEXT_OR_JUMP, NO_JUMP);
      add(branches.get(i));
      exits = emit(Nfa.JUMP, exits);
      pointHere(choice);
    }
    add(branches.get(branches.size() - 1));
    pointHere(exits);
  }

  private static @Nullable BitSet unionOfSingleBytes(List<RegexNode> branches) {
    BitSet union = new BitSet();
    for (RegexNode branch : branches) {
      if (!(branch instanceof RegexNode.OneOf one)) {
        return null;
      }
      union.or(one.members());
    }
    return union;
  }

  private void addRepeat(RegexNode.Repeat repeat) {
    long shortest = repeat.body().minLength();
    long roundsInLimit = limit / Math.max(1, shortest);
    if (shortest > 0 && repeat.min() > roundsInLimit) {
      addSet(new BitSet());
      return;
    }
    // A count that the limit keeps a match from passing needs no counting.
    boolean endless = repeat.max() > repeat.min() && repeat.max() > roundsInLimit;
    long copies = endless ? repeat.min() - 1 : repeat.min();
    for (int i = 0; i < copies && stepsLeft >= 0; i++) {
      add(repeat.body());
    }
    if (endless) {
      addLoop(repeat, shortest == 0);
    } else {
      addOptionalRounds(repeat, shortest == 0);
    }
  }

  private void addLoop(RegexNode.Repeat repeat, boolean mayBeEmpty) {
    int exits = repeat.min() == 0 ? emitChoiceToSkip(repeat, NO_JUMP) : NO_JUMP;
    int start = size;
    exits = addRound(repeat.body(), mayBeEmpty, exits);
    emit(repeat.lazy() ? Nfa.NEXT_OR_JUMP : Nfa.JUMP_OR_NEXT, start);
    pointHere(exits);
  }

  private void addOptionalRounds(RegexNode.Repeat repeat, boolean mayBeEmpty) {
    int first = size;
    int exits = NO_JUMP;
    for (long round = repeat.min(); round < repeat.max() && stepsLeft >= 0; round++) {
      int start = size;
      exits = addRound(repeat.body(), mayBeEmpty, emitChoiceToSkip(repeat, exits));
      for (int i = start; i < size; i++) {
        // An inner repeat has the first claim.
        if (originals[i] < 0) {
          originals[i] = first + i - start;
        }
      }
    }
    pointHere(exits);
  }

  private int emitChoiceToSkip(RegexNode.Repeat repeat, int exits) {
    return emit(repeat.lazy() ? Nfa.JUMP_OR_NEXT : Nfa.NEXT_OR_JUMP, exits);
  }

  /** Takes the chain of the repeat's exits, and returns it with any new one. */
  private int addRound(RegexNode body, boolean mayBeEmpty, int exits) {
    if (mayBeEmpty) {
      emit(Nfa.ENTER, 0);
    }
    add(body);
    return mayBeEmpty ? emit(Nfa.LEAVE, exits) : exits;
  }

  private void pointHere(int jumps) {
    while (jumps != NO_JUMP) {
      int earlier = operands[jumps];
      operands[jumps] = size;
      jumps = earlier;
    }
  }

  private int emit(byte operation, int operand) {
    if (size == operations.length) {
      operations = Arrays.copyOf(operations, 2 * size);
      operands = Arrays.copyOf(operands, 2 * size);
      originals = Arrays.copyOf(originals, 2 * size);
    }
    operations[size] = operation;
    operands[size] = operand;
    originals[size] = -1;
    return size++;
  }
}
