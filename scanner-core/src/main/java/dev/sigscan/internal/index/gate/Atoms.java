package dev.sigscan.internal.index.gate;

import dev.sigscan.internal.prefilter.Prefilter;
import dev.sigscan.internal.prefilter.PrefixMask;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Short strings of which every match of a fragment holds one.
 *
 * @param rarity in {@link Rarity}'s units; higher is better
 */
public record Atoms(List<Atom> members, int rarity) {
  /**
   * A string that ends {@code minLead} to {@code maxLead} bytes after the fragment's start.
   *
   * @param glimpse what is known from its start on, if it is short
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
}
