package dev.sigscan.internal.signature.formula;

import dev.sigscan.internal.signature.Evidence;
import dev.sigscan.internal.signature.Formula;
import java.io.IOException;
import java.util.OptionalInt;

/** How many members must pass a test. An amount of zero means none, and an undefined one all. */
public record Quantifier(Formula amount, boolean percent) {
  public static final Quantifier ALL = new Quantifier(new Formula.Constant(100L), true);
  public static final Quantifier ANY = new Quantifier(Formula.Constant.TRUE, false);
  public static final Quantifier NONE = new Quantifier(Formula.Constant.FALSE, false);

  interface Test {
    boolean passes(long index) throws IOException;
  }

  /** The number of members that it takes, if that is known without a content and is not zero. */
  public OptionalInt needed(int members) {
    return amount instanceof Formula.Constant constant
            && constant.constant() instanceof Long value
            && value > 0
        ? OptionalInt.of((int) Math.min(needed(value, members), members + 1))
        : OptionalInt.empty();
  }

  private long needed(long value, long members) {
    return !percent
        ? value
        : value == 100 ? members : (long) Math.ceil((double) members * value / 100);
  }

  /** As in yara, it never holds for no members. */
  boolean holds(Evidence evidence, long members, Test test) throws IOException {
    long needed = amount.value(evidence) instanceof Long value ? needed(value, members) : members;
    boolean none = needed == 0 && !percent;
    long missing = none ? 1 : needed;
    for (long index = 0; missing > 0 && missing <= members - index; index++) {
      evidence.checkTime();
      missing -= test.passes(index) ? 1 : 0;
    }
    return members > 0 && none == (missing > 0);
  }
}
