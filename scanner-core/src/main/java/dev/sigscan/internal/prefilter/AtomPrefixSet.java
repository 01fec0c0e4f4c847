package dev.sigscan.internal.prefilter;

import dev.sigscan.internal.content.ByteSearch;
import java.util.Arrays;

/**
 * The first bytes of all atoms of one automaton, as a Bloom filter. Several automata share one
 * prefilter, and with this each skips the positions that were marked for the others.
 */
public final class AtomPrefixSet {
  private static final int LENGTH = 4;
  private static final int LONGER = Prefilter.SLOW_ATOM;

  private final boolean[] ofTinyAtoms = new boolean[256];
  private final int[] table;

  public AtomPrefixSet(int atoms) {
    table = BloomFilter.create(atoms, 16);
  }

  public void add(byte[] atom) {
    if (atom.length < LENGTH) {
      ofTinyAtoms[atom[0] & 0xdf] = true;
    } else {
      BloomFilter.add(
          table, hash(Arrays.copyOf(atom, Long.BYTES), 0, atom.length < LONGER ? LENGTH : LONGER));
    }
  }

  boolean mayBeAt(byte[] bytes, int at) {
    return ofTinyAtoms[bytes[at] & 0xdf]
        || BloomFilter.contains(table, hash(bytes, at, LONGER))
        || BloomFilter.contains(table, hash(bytes, at, LENGTH));
  }

  private static long hash(byte[] bytes, int at, int length) {
    return ((ByteSearch.wordAt(bytes, at) & ByteWords.mask(length)) + length) * ByteWords.MIX;
  }
}
