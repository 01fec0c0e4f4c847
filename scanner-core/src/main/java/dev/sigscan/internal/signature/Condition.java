package dev.sigscan.internal.signature;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** When a rule matches, stated over its terms. */
public sealed interface Condition {
  /** The first term occurs: the condition of every single-pattern signature. */
  Condition FIRST_TERM = new Occurs(0);

  /** The term occurs at least once. */
  record Occurs(int term) implements Condition {
    @Override
    public IntStream terms() {
      return IntStream.of(term);
    }

    @Override
    public IntStream countedTerms() {
      return IntStream.empty();
    }
  }

  /**
   * A test of the number of occurrences in a condition, of which only the parts that hold count.
   *
   * @param distinct how many different terms must occur
   */
  record Counted(Condition operand, Relation relation, long value, int distinct)
      implements Condition {
    @Override
    public IntStream terms() {
      return operand.terms();
    }

    @Override
    public IntStream countedTerms() {
      return terms();
    }

    /** Whether it can hold although none of its terms occurs. */
    public boolean allowsNone() {
      return relation.holds(0, value);
    }
  }

  /** At least {@code needed} of the operands hold. */
  record AtLeast(int needed, List<Condition> operands) implements Condition {
    public AtLeast {
      operands = List.copyOf(operands);
    }

    @Override
    public IntStream terms() {
      return operands.stream().flatMapToInt(Condition::terms);
    }

    @Override
    public IntStream countedTerms() {
      return operands.stream().flatMapToInt(Condition::countedTerms);
    }
  }

  /**
   * A YARA rule's condition. It is never part of another.
   *
   * @param details what the formula must know of each term
   * @param gate holds whenever the formula does, unless {@code withoutGate} holds; null stands for
   *     false
   * @param withoutGate asks about no term
   * @param precheck holds whenever the formula does, and is quick to decide
   */
  record Yara(
      Formula formula,
      List<OccurrenceDetail> details,
      @Nullable Condition gate,
      Formula withoutGate,
      Formula precheck,
      Annotations annotations)
      implements Condition {
    @Override
    public IntStream terms() {
      return IntStream.range(0, details.size());
    }

    @Override
    public IntStream countedTerms() {
      return terms().filter(term -> details.get(term) != OccurrenceDetail.FIRST);
    }

    /** Whether it can hold although its gate does not. */
    public boolean canHoldWithoutGate() {
      return !withoutGate.equals(Formula.Constant.FALSE);
    }
  }

  /** The terms that it names. */
  IntStream terms();

  /** The terms of which it must know the number of occurrences. */
  IntStream countedTerms();

  static Condition all(List<Condition> operands) {
    return operands.size() == 1 ? operands.get(0) : new AtLeast(operands.size(), operands);
  }

  static Condition any(List<Condition> operands) {
    return operands.size() == 1 ? operands.get(0) : new AtLeast(1, operands);
  }
}
