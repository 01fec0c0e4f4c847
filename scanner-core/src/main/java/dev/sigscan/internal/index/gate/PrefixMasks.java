package dev.sigscan.internal.index.gate;

import dev.sigscan.internal.prefilter.PrefixMask;
import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.MaskedBytes;
import java.util.List;

/**
 * Works out which bits of the eight bytes from a place in a pattern are fixed, and how rare they
 * are. This decides where the atom starts in a pattern that has only short runs of fixed bytes.
 */
final class PrefixMasks {
  private static final int ANY_CASE = 0xdf;

  private PrefixMasks() {}

  /**
   * The prefix from one byte of a run on, into the elements that follow while their places are
   * fixed.
   */
  static PrefixMask from(List<Element> elements, int element, int index) {
    long value = 0;
    long mask = 0;
    int filled = 0;
    for (int i = element; i < elements.size() && filled < Long.BYTES; i++) {
      PrefixMask part = of(elements.get(i), i == element ? index : 0);
      value |= part.value() << (Byte.SIZE * filled);
      mask |= part.mask() << (Byte.SIZE * filled);
      filled +=
          elements.get(i).isFixed()
              ? (int) Math.min(Long.BYTES, elements.get(i).minLength() - (i == element ? index : 0))
              : Long.BYTES;
    }
    return new PrefixMask(value, mask);
  }

  private static PrefixMask of(Element element, int from) {
    long value = 0;
    long mask = 0;
    if (element instanceof MaskedBytes bytes) {
      for (int i = Math.min(bytes.length(), from + Long.BYTES) - 1; i >= from; i--) {
        value = value << Byte.SIZE | bytes.value(i);
        mask = mask << Byte.SIZE | bytes.mask(i);
      }
    } else if (element instanceof Element.Choice choice && !choice.negated()) {
      // The bits on which all options agree.
      mask = -1;
      for (int i = 0; i < choice.options().size() && mask != 0; i++) {
        PrefixMask option = from(choice.options().get(i), 0, 0);
        value = i == 0 ? option.value() : value;
        mask &= option.mask() & ~(value ^ option.value());
      }
    }
    return new PrefixMask(value & mask, mask);
  }

  /**
   * In {@link Rarity}'s units. The filter's first level sees the first six bytes, so they count
   * more.
   */
  static int rarity(PrefixMask prefix) {
    int sum = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      int alone = Rarity.ofByte(prefix.value(i)) * Integer.bitCount(prefix.mask(i)) / Byte.SIZE;
      boolean inRun =
          i >= 2
              && (prefix.mask(i) & prefix.mask(i - 1) & prefix.mask(i - 2) & ANY_CASE) == ANY_CASE;
      int rarity =
          inRun
              ? (alone
                      + Rarity.ofTriple(prefix.value(i - 2), prefix.value(i - 1), prefix.value(i))
                          / 3)
                  / 2
              : alone;
      sum += i < 6 ? rarity : rarity / 2;
    }
    return sum;
  }
}
