package dev.sigscan.internal.index;

import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.index.gate.Atoms;
import dev.sigscan.internal.prefilter.PrefixMask;
import dev.sigscan.internal.store.ArrayReader;
import dev.sigscan.internal.store.ArrayWriter;
import dev.sigscan.internal.store.IntList;
import dev.sigscan.internal.store.VarintBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The automaton over the atoms of many pattern fragments, with the fragment that each atom belongs
 * to and where in it the atom lies. Immutable.
 */
public final class AtomTable {
  /** For each atom: its fragment, its least lead and its greatest. */
  private static final int FIELDS = 3;

  private final Automaton automaton;
  private final int[] fields;
  private final ByteBuffer strings;
  private final int longestLead;

  private AtomTable(Automaton automaton, int[] fields, ByteBuffer strings, int longestLead) {
    this.automaton = automaton;
    this.fields = fields;
    this.strings = strings;
    this.longestLead = longestLead;
  }

  static AtomTable read(ArrayReader in) throws IOException {
    return new AtomTable(new Automaton(in), in.ints(), in.mapped(), in.ints()[0]);
  }

  void write(ArrayWriter out) throws IOException {
    automaton.write(out);
    out.write(fields);
    out.write(strings);
    out.write(new int[] {longestLead});
  }

  public int size() {
    return fields.length / FIELDS;
  }

  public Automaton automaton() {
    return automaton;
  }

  /** Hands over the atoms of some of the fragments. */
  public void forEach(IntPredicate fragments, BiConsumer<byte[], @Nullable PrefixMask> atoms) {
    ByteBuffer in = strings.duplicate();
    for (int atom = 0; atom < size(); atom++) {
      byte[] bytes = VarintBuffer.bytes(in);
      PrefixMask prefix =
          VarintBuffer.number(in) == 0
              ? null
              : new PrefixMask(VarintBuffer.number(in), VarintBuffer.number(in));
      if (fragments.test(fragmentOf(atom))) {
        atoms.accept(bytes, prefix);
      }
    }
  }

  public int fragmentOf(int atom) {
    return fields[FIELDS * atom];
  }

  /** The least distance from the fragment's start to the atom's end. */
  public int minLead(int atom) {
    return fields[FIELDS * atom + 1];
  }

  public int maxLead(int atom) {
    return fields[FIELDS * atom + 2];
  }

  public int longestLead() {
    return longestLead;
  }

  /** Collects atoms. */
  public static final class Builder {
    private final List<byte[]> strings = new ArrayList<>();
    private final VarintBuffer packed = new VarintBuffer();
    private final IntList fields = new IntList();
    private int longestLead;

    public void add(int fragment, Atoms atoms) {
      for (Atoms.Atom atom : atoms.members()) {
        strings.add(atom.bytes());
        pack(atom);
        fields.add(fragment);
        fields.add(atom.minLead());
        fields.add(atom.maxLead());
        longestLead = Math.max(longestLead, atom.maxLead());
      }
    }

    private void pack(Atoms.Atom atom) {
      PrefixMask prefix = atom.prefix();
      packed.add(atom.bytes());
      packed.add(prefix == null ? 0 : 1);
      if (prefix != null) {
        packed.add(prefix.value());
        packed.add(prefix.mask());
      }
    }

    public AtomTable build() {
      return new AtomTable(
          new Automaton(strings, true), fields.toArray(), packed.toBuffer(), longestLead);
    }
  }
}
