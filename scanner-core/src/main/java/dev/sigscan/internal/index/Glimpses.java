package dev.sigscan.internal.index;

import dev.sigscan.internal.automaton.Glimpse;
import dev.sigscan.internal.signature.Bytes;
import dev.sigscan.internal.signature.Element;
import java.util.List;

/**
 * Chooses the atom of a sequence that has only short runs, by what a filter sees from its start.
 */
final class Glimpses {
  private static final int ANY_CASE = 0xdf;

  private Glimpses() {}

  /**
   * The glimpse from one byte of a run on, into the elements that follow while their places are
   * fixed.
   */
  static Glimpse from(List<Element> elements, int element, int index) {
    long value = 0;
    long mask = 0;
    int filled = 0;
    for (int i = element; i < elements.size() && filled < Long.BYTES; i++) {
      Glimpse part = of(elements.get(i), i == element ? index : 0);
      value |= part.value() << (Byte.SIZE * filled);
      mask |= part.mask() << (Byte.SIZE * filled);
      filled +=
          elements.get(i).isFixed()
              ? (int) Math.min(Long.BYTES, elements.get(i).minLength() - (i == element ? index : 0))
              : Long.BYTES;
    }
    return new Glimpse(value, mask);
  }

  private static Glimpse of(Element element, int from) {
    long value = 0;
    long mask = 0;
    if (element instanceof Bytes bytes) {
      for (int i = Math.min(bytes.length(), from + Long.BYTES) - 1; i >= from; i--) {
        value = value << Byte.SIZE | bytes.value(i);
        mask = mask << Byte.SIZE | bytes.mask(i);
      }
    } else if (element instanceof Element.Choice choice && !choice.negated()) {
      // The bits on which all options agree.
      mask = -1;
      for (int i = 0; i < choice.options().size() && mask != 0; i++) {
        Glimpse option = from(choice.options().get(i), 0, 0);
        value = i == 0 ? option.value() : value;
        mask &= option.mask() & ~(value ^ option.value());
      }
    }
    return new Glimpse(value & mask, mask);
  }

  /**
   * In {@link Rarity}'s units. The filter's first level sees the first six bytes, so they count
   * more.
   */
  static int rarity(Glimpse glimpse) {
    int sum = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      int alone = Rarity.ofByte(glimpse.value(i)) * Integer.bitCount(glimpse.mask(i)) / Byte.SIZE;
      boolean inRun =
          i >= 2
              && (glimpse.mask(i) & glimpse.mask(i - 1) & glimpse.mask(i - 2) & ANY_CASE)
                  == ANY_CASE;
      int rarity =
          inRun
              ? (alone
                      + Rarity.ofTriple(
                              glimpse.value(i - 2), glimpse.value(i - 1), glimpse.value(i))
                          / 3)
                  / 2
              : alone;
      sum += i < 6 ? rarity : rarity / 2;
    }
    return sum;
  }
}
