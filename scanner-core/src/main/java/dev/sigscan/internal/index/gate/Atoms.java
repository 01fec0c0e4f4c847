package dev.sigscan.internal.index.gate;

import dev.sigscan.internal.prefilter.Prefilter;
import dev.sigscan.internal.prefilter.PrefixMask;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The short fixed strings (atoms) by which a piece of a pattern is searched for. Every match of the
 * piece holds one of them.
 *
 * @param rarity in {@link Rarity}'s units; higher is better
 */
public record Atoms(List<Atom> members, int rarity) {
  /**
   * A string that ends {@code minLead} to {@code maxLead} bytes after the fragment's start.
   *
   * @param prefix the known bits of the eight bytes from its start, if it is short
   */
  @SuppressWarnings("ArrayRecordComponent")
  public // Never compared.
  record Atom(byte[] bytes, int minLead, int maxLead, @Nullable PrefixMask prefix) {}

  /** Whether one of them is zeros or 0xff, of which programs are full, but for a few bytes. */
  boolean arePadding(int exceptions) {
    for (Atom atom : members) {
      int others = 0;
      for (byte value : atom.bytes()) {
        others += value == 0 || value == -1 ? 0 : 1;
      }
      if (atom.bytes().length >= Prefilter.SLOW_ATOM && others <= exceptions) {
        return true;
      }
    }
    return false;
  }

  /** Whether the first is text, which good files are more likely to hold than other bytes. */
  boolean areText() {
    for (byte value : members.get(0).bytes()) {
      if (value < ' ' && value != 0) {
        return false;
      }
    }
    return true;
  }

  boolean areShort() {
    for (Atom atom : members) {
      if (atom.bytes().length < Prefilter.SLOW_ATOM) {
        return true;
      }
    }
    return false;
  }

  /** Whether one of them is known to be frequent in harmless files. */
  boolean areCommon() {
    for (Atom atom : members) {
      byte[] bytes = atom.bytes();
      if (bytes.length >= CommonStrings.LONG
          && CommonStrings.rarityOfRange(bytes, 0, bytes.length) < CommonStrings.UNLISTED) {
        return true;
      }
    }
    return false;
  }
}
