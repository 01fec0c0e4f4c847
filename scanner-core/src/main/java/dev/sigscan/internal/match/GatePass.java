package dev.sigscan.internal.match;

import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.automaton.Marks;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.AtomTable;
import dev.sigscan.internal.index.Gate;
import dev.sigscan.internal.index.RuleIndex;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** The first pass over a content, and for most the only one: it finds which gates are present. */
final class GatePass implements Automaton.Sink {
  private final RuleIndex index;
  private final Window window;
  private final Verifier verifier;
  private final Marks marks;

  /** The gates found so far. Only these bits are cleared between contents. */
  private final BitSet open;

  private Map<Integer, Span> found = new HashMap<>();
  private long size;

  GatePass(RuleIndex index, Window window, Verifier verifier) {
    this.index = index;
    this.window = window;
    this.verifier = verifier;
    marks = new Marks(index.atoms().size());
    open = new BitSet(index.gateCount());
  }

  /** Returns a match of each gate that is present, by gate number. */
  Map<Integer, Span> run(Content content) throws IOException {
    found.keySet().forEach(open::clear);
    found = new HashMap<>();
    marks.reset();
    size = content.size();
    int chunk = window.chunkFor(index.longestGate());
    for (long start = 0; start < size; start += chunk) {
      window.load(content, start, chunk, index.longestGate());
      window.search(index.atoms(), marks, this);
      for (int gate : index.probedGates()) {
        tryGate(gate, window.from, window.to);
      }
    }
    return found;
  }

  @Override
  public boolean found(int atom, long end) {
    AtomTable atoms = index.atoms();
    int from = (int) end - atoms.maxLead(atom);
    return tryGate(atoms.fragmentOf(atom), from, (int) end - atoms.minLead(atom) + 1);
  }

  /** Tries the starts in a range of the buffer; returns whether the gate may still turn up. */
  private boolean tryGate(int number, int from, int to) {
    if (open.get(number)) {
      return false;
    }
    Gate gate = index.gate(number);
    Span allowed = Span.of(gate.offset(), size);
    int end = Math.min(to, window.clamp(allowed.to()));
    for (int start = Math.max(from, window.clamp(allowed.from())); start < end; start++) {
      if (verifier.matches(gate.fragment(), start)) {
        long position = window.base + start;
        found.put(number, new Span(position, position + verifier.nextLength(0)));
        open.set(number);
        return false;
      }
    }
    return window.base + from < allowed.to();
  }
}
