package dev.sigscan.internal.signature;

import java.util.List;

/** When a rule matches, stated over its terms. */
public sealed interface Condition {
  /** The first term occurs: the condition of every single-pattern signature. */
  Condition FIRST_TERM = new Occurs(0);

  /** The term occurs at least once. */
  record Occurs(int term) implements Condition {}

  /** At least {@code needed} of the operands hold. */
  record AtLeast(int needed, List<Condition> operands) implements Condition {
    public AtLeast {
      operands = List.copyOf(operands);
    }
  }

  static Condition all(List<Condition> operands) {
    return operands.size() == 1 ? operands.get(0) : new AtLeast(operands.size(), operands);
  }

  static Condition any(List<Condition> operands) {
    return operands.size() == 1 ? operands.get(0) : new AtLeast(1, operands);
  }
}
