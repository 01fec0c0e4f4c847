package dev.sigscan.internal.signature.yara.regex;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.regex.ByteSets;
import dev.sigscan.internal.signature.BoundaryKind;
import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.parse.SequenceBuilder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Neighbouring bytes along one way through an expression, each out of a set.
 *
 * @param afterBoundary whether a word boundary stands before the first byte
 * @param open whether the next part of the expression follows directly
 * @param run the weight of the known bytes at the end
 * @param bestRun the weight of the best run of known bytes, from which the atom will come
 * @param weight the weight of all bytes
 */
record ByteSetRun(
    List<BitSet> sets, boolean afterBoundary, boolean open, int run, int bestRun, int weight) {
  static final ByteSetRun EMPTY = new ByteSetRun(List.of(), false, true, 0, 0, 0);
  static final int MAX_LENGTH = 48;

  /** A class is tested member by member, so a larger one is stated by its common bits. */
  private static final int MAX_LISTED = 16;

  // Weights are rough bits of surprise. Beyond these, more bytes gain nothing.
  private static final int ENOUGH_RUN = 40;
  private static final int ENOUGH_WEIGHT = 80;

  ByteSetRun plus(BitSet set) {
    List<BitSet> longer = new ArrayList<>(sets);
    longer.add(set);
    int gain = weightOf(set);
    int newRun = ByteSets.isKnown(set) ? run + gain : 0;
    return new ByteSetRun(
        longer,
        afterBoundary,
        longer.size() < MAX_LENGTH,
        newRun,
        Math.max(bestRun, newRun),
        weight + gain);
  }

  ByteSetRun plusBoundary() {
    return sets.isEmpty() ? new ByteSetRun(sets, true, open, run, bestRun, weight) : this;
  }

  ByteSetRun closed() {
    return new ByteSetRun(sets, afterBoundary, false, run, bestRun, weight);
  }

  /** Higher for a needle that is rarer and has a better atom. */
  int score() {
    return 2 * Math.min(bestRun, ENOUGH_RUN)
        + Math.min(weight, ENOUGH_WEIGHT)
        + (afterBoundary ? 1 : 0);
  }

  /** A pattern that matches at least wherever the run does. */
  Pattern pattern(boolean wide) {
    SequenceBuilder builder = new SequenceBuilder();
    if (afterBoundary && sets.get(0).stream().allMatch(Ascii::isWordPart)) {
      builder.add(
          new Element.Boundary(
              wide ? BoundaryKind.AFTER_NON_WIDE_ALPHANUMERIC : BoundaryKind.AFTER_NON_ALPHANUMERIC,
              false));
    }
    for (BitSet set : sets) {
      int size = set.cardinality();
      int first = Math.max(0, set.nextSetBit(0));
      if (size > 0 && size <= MAX_LISTED && !ByteSets.isKnown(set)) {
        builder.add(Element.Choice.ofBytes(set::get, false));
      } else if (size < ByteSets.VALUES && size >= ByteSets.VALUES - MAX_LISTED) {
        builder.add(Element.Choice.ofBytes(value -> !set.get(value), true));
      } else {
        builder.addByte(
            first,
            set.stream().reduce(MaskedBytes.WHOLE, (mask, value) -> mask & ~(value ^ first)));
      }
    }
    return new Pattern(builder.elements(), Offset.ANYWHERE);
  }

  private int weightOf(BitSet set) {
    int size = set.cardinality();
    if (!ByteSets.isKnown(set)) {
      return size <= MAX_LISTED
          ? 2
          : size < ByteSets.VALUES && size >= ByteSets.VALUES - MAX_LISTED ? 1 : 0;
    }
    int value = set.nextSetBit(0);
    if (value == 0 || value == ' ' || value == MaskedBytes.WHOLE) {
      return 1;
    }
    boolean repeated = !sets.isEmpty() && sets.get(sets.size() - 1).equals(set);
    return repeated ? 2 : Ascii.isLetterOrDigit(value) ? 4 : 6;
  }
}
