package dev.sigscan.internal.match;

import dev.sigscan.internal.match.pattern.LinkedPattern;
import dev.sigscan.internal.match.pattern.PatternCache;
import dev.sigscan.internal.signature.Evidence;
import dev.sigscan.internal.signature.Formula;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.formula.ContentAccess;
import dev.sigscan.internal.signature.formula.Logic;
import dev.sigscan.internal.signature.formula.Loops;
import dev.sigscan.internal.signature.formula.OccurrenceTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Tests whether a condition can still hold, given only which patterns the first pass has shown to
 * be absent. It reads no more than a few bytes of the content, and spares most second passes.
 */
@FunctionalInterface
interface RuleScreen {
  boolean mayHold(ContentEvidence evidence) throws IOException;

  /** The patterns must have been linked to their gates in the cache. */
  static RuleScreen of(Formula formula, PatternCache cache) {
    if (formula instanceof Logic.AtLeast some) {
      return atLeast(
          some.needed(),
          some.operands().stream().map(operand -> of(operand, cache)).toArray(RuleScreen[]::new));
    }
    List<Pattern> patterns = new ArrayList<>();
    if (!isQuickWithout(formula, patterns)) {
      return evidence -> true;
    }
    LinkedPattern[] links = patterns.stream().map(cache::linked).toArray(LinkedPattern[]::new);
    boolean needsOne = formula instanceof OccurrenceTest.Found;
    return evidence -> {
      for (LinkedPattern link : links) {
        if (!link.isAbsent()) {
          return true;
        }
      }
      return !needsOne && evidence.mayHold(formula);
    };
  }

  private static RuleScreen atLeast(int needed, RuleScreen[] operands) {
    return evidence -> {
      int missing = needed;
      for (int i = 0; missing > 0 && missing <= operands.length - i; i++) {
        missing -= operands[i].mayHold(evidence) ? 1 : 0;
      }
      return missing <= 0;
    };
  }

  /** Whether the formula is quick to evaluate once the patterns that this collects are absent. */
  private static boolean isQuickWithout(Formula formula, List<Pattern> patterns) {
    if (formula instanceof OccurrenceTest test && test.term().needsAPattern()) {
      patterns.addAll(test.term().patterns());
    } else if (!(formula instanceof Formula.Constant
        || formula instanceof Formula.Binary
        || formula instanceof Evidence.Property
        || formula instanceof ContentAccess.Read
        || formula instanceof Loops.Numbers
        || formula instanceof Logic.AtLeast
        || formula instanceof Logic.Not)) {
      return false;
    }
    return formula.operands().stream().allMatch(operand -> isQuickWithout(operand, patterns));
  }
}
