package dev.sigscan.internal.match;

import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.automaton.Marks;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.AtomTable;
import dev.sigscan.internal.index.Gate;
import dev.sigscan.internal.index.RuleIndex;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The first pass over a content, and for most the only one: it finds which gates are present. */
final class GatePass implements Automaton.Sink {
  private final RuleIndex index;
  private final Window window;
  private final Verifier verifier;
  private final Marks marks;

  /** The gates found so far. Only these bits are cleared between contents. */
  private final BitSet open;

  private Map<Integer, Span> found = new HashMap<>();
  private Subject subject = Subject.plain(Content.of(new byte[0]));

  GatePass(RuleIndex index, Window window, Verifier verifier) {
    this.index = index;
    this.window = window;
    this.verifier = verifier;
    marks = new Marks(index.atoms().size());
    open = new BitSet(index.gateCount());
  }

  /** Returns a match of each gate that is present, by gate number. */
  Map<Integer, Span> run(Subject next) throws IOException {
    found.keySet().forEach(open::clear);
    found = new HashMap<>();
    marks.reset();
    Subject blank = subject;
    subject = next;
    try {
      readAll(index.plan(next.targets()));
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } finally {
      // An idle matcher must not keep its last content alive.
      subject = blank;
    }
    return found;
  }

  private void readAll(RuleIndex.Plan plan) throws IOException {
    int chunk = window.chunkFor(plan.longestGate());
    for (long start = 0; start < subject.content().size(); start += chunk) {
      window.load(subject.content(), start, chunk, plan.longestGate());
      window.search(index.atoms(), plan.filter(), marks, this);
      for (int gate : plan.probedGates()) {
        tryGate(gate, window.from, window.to);
      }
    }
  }

  @Override
  public boolean found(int atom, long end) {
    AtomTable atoms = index.atoms();
    int from = (int) end - atoms.maxLead(atom);
    try {
      return tryGate(atoms.fragmentOf(atom), from, (int) end - atoms.minLead(atom) + 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Tries the starts in a range of the buffer; returns whether the gate may still turn up. */
  private boolean tryGate(int number, int from, int to) throws IOException {
    if (open.get(number) || !index.serves(number, subject.targets())) {
      return false;
    }
    Gate gate = index.gate(number);
    Span allowed = subject.starts(gate.offset());
    int end = Math.min(to, window.clamp(allowed.to()));
    for (int start = Math.max(from, window.clamp(allowed.from())); start < end; start++) {
      long position = window.base + start;
      if (verifier.matches(gate.fragment(), start)
          && subject.allowsStart(gate.offset(), position)) {
        found.put(number, new Span(position, position + verifier.nextLength(0)));
        open.set(number);
        return false;
      }
    }
    return window.base + from < allowed.to();
  }
}
