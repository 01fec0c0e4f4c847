package dev.sigscan.internal.signature.yara.regex;

import dev.sigscan.internal.content.Ascii;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sets of byte values. Letters, digits and spaces are those of ASCII. */
final class ByteSets {
  static final int VALUES = 256;
  static final int CASE_BIT = 0x20;

  private ByteSets() {}

  static BitSet range(int first, int last) {
    BitSet set = new BitSet();
    set.set(first, last + 1);
    return set;
  }

  static BitSet complement(BitSet set) {
    BitSet others = range(0, VALUES - 1);
    others.andNot(set);
    return others;
  }

  static BitSet inEitherCase(BitSet set) {
    BitSet both = (BitSet) set.clone();
    set.stream().filter(Ascii::isLetter).forEach(letter -> both.set(letter ^ CASE_BIT));
    return both;
  }

  /** Whether the set is one byte, or one letter in both cases. */
  static boolean isKnown(BitSet set) {
    int first = set.nextSetBit(0);
    return set.cardinality() == 1
        || (set.cardinality() == 2 && Ascii.isLetter(first) && set.get(first ^ CASE_BIT));
  }

  /** The class that a letter names after a backslash, if any. */
  static @Nullable BitSet named(char letter) {
    return switch (letter) {
      case 'd' -> range('0', '9');
      case 's' -> where(value -> value == ' ' || (value >= '\t' && value <= '\r'));
      case 'w' -> where(Ascii::isWordPart);
      case 'D', 'S', 'W' ->
          complement(Objects.requireNonNull(named(Character.toLowerCase(letter))));
      default -> null;
    };
  }

  private static BitSet where(IntPredicate member) {
    BitSet set = new BitSet();
    IntStream.range(0, VALUES).filter(member).forEach(set::set);
    return set;
  }
}
