package dev.sigscan.internal.index;

import dev.sigscan.internal.automaton.AtomFilter;
import java.util.List;

/**
 * Short strings of which every match of a fragment holds one.
 *
 * @param rarity in {@link Rarity}'s units; higher is better
 */
public record Atoms(List<Atom> members, int rarity) {
  /** A string that ends {@code minLead} to {@code maxLead} bytes after the fragment's start. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Atom(byte[] bytes, int minLead, int maxLead) {}

  boolean areShort() {
    return members.stream().anyMatch(atom -> atom.bytes().length < AtomFilter.SLOW_ATOM);
  }
}
