package dev.sigscan.internal.index;

import dev.sigscan.internal.automaton.AtomFilter;
import dev.sigscan.internal.automaton.Automaton;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The atoms of many fragments, ready to be searched for. Immutable. */
public final class AtomTable {
  private final Automaton automaton;
  private final List<byte[]> strings;
  private final int[] owners;
  private final int[] minLeads;
  private final int[] maxLeads;
  private final int longestLead;

  /** A fragment's number is its place in the list; one that is found otherwise has no members. */
  public AtomTable(List<Atoms> atomsByFragment) {
    int count = atomsByFragment.stream().mapToInt(atoms -> atoms.members().size()).sum();
    owners = new int[count];
    minLeads = new int[count];
    maxLeads = new int[count];
    strings = new ArrayList<>(count);
    for (int fragment = 0; fragment < atomsByFragment.size(); fragment++) {
      for (Atoms.Atom atom : atomsByFragment.get(fragment).members()) {
        owners[strings.size()] = fragment;
        minLeads[strings.size()] = atom.minLead();
        maxLeads[strings.size()] = atom.maxLead();
        strings.add(atom.bytes());
      }
    }
    automaton = new Automaton(strings, true);

    longestLead = Arrays.stream(maxLeads).max().orElse(0);
  }

  public int size() {
    return owners.length;
  }

  public Automaton automaton() {
    return automaton;
  }

  /** Makes a filter for the atoms of some of the fragments. */
  public AtomFilter filter(IntPredicate fragments) {
    return new AtomFilter(
        IntStream.range(0, size())
            .filter(atom -> fragments.test(owners[atom]))
            .mapToObj(strings::get)
            .toList());
  }

  public int fragmentOf(int atom) {
    return owners[atom];
  }

  /** The least distance from the fragment's start to the atom's end. */
  public int minLead(int atom) {
    return minLeads[atom];
  }

  public int maxLead(int atom) {
    return maxLeads[atom];
  }

  public int longestLead() {
    return longestLead;
  }
}
