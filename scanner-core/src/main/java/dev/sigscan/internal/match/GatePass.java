package dev.sigscan.internal.match;

import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.automaton.FilteredSearch;
import dev.sigscan.internal.automaton.Marks;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.AtomTable;
import dev.sigscan.internal.index.Gate;
import dev.sigscan.internal.index.Placed;
import dev.sigscan.internal.index.RuleIndex;
import dev.sigscan.internal.index.RuleTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The first pass over a content, and for most the only one: it finds which gates are present. */
final class GatePass {
  private static final Subject NOTHING = Subject.plain(Content.of(new byte[0]));

  /** Joined gates may be tried this often, and once more for so many bytes; then they just open. */
  private static final int JOINED_TRIES = 256;

  private final Window window;
  private final Verifier verifier;
  private final IdentityHashMap<RuleTable, TablePass> passes = new IdentityHashMap<>();
  private Subject subject = NOTHING;
  private long joinedTriesLeft;

  GatePass(Window window, Verifier verifier) {
    this.window = window;
    this.verifier = verifier;
  }

  /**
   * Returns, for each share of the plan, a match of each gate that starts in a range, by gate
   * number.
   */
  List<Map<Integer, Span>> run(Subject next, RuleIndex.Plan plan, Span range) throws IOException {
    List<TablePass> active = new ArrayList<>(plan.shares().size());
    List<FilteredSearch.Walk> walks = new ArrayList<>(plan.shares().size());
    List<Map<Integer, Span>> found = new ArrayList<>(plan.shares().size());
    for (RuleIndex.Share share : plan.shares()) {
      TablePass pass = passes.computeIfAbsent(share.table(), TablePass::new);
      found.add(pass.restart());
      active.add(pass);
      pass.walk.restrictTo(share.beginnings());
      walks.add(pass.walk);
    }
    subject = next;
    joinedTriesLeft = JOINED_TRIES + range.length() / JOINED_TRIES;
    try {
      int chunk = window.chunkFor(plan.longestGate());
      for (long start = range.from(); start < range.to(); start += chunk) {
        window.load(
            next.content(), start, (int) Math.min(chunk, range.to() - start), plan.longestGate());
        window.search(plan.filter(), plan.longestLead(), walks);
        for (int i = 0; i < active.size(); i++) {
          active.get(i).probe(plan.shares().get(i).probes());
        }
      }
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } finally {
      // An idle matcher must not keep its last content alive.
      subject = NOTHING;
    }
    return found;
  }

  /** The state of the pass for one table. */
  private final class TablePass implements Automaton.Sink {
    private final RuleTable table;
    private final AtomTable atoms;
    private final Marks marks;
    private final FilteredSearch.Walk walk;

    /** The gates found so far. Only these bits are cleared between contents. */
    private final long[] open;

    private Map<Integer, Span> found = new HashMap<>();

    TablePass(RuleTable table) {
      this.table = table;
      atoms = table.atoms();
      marks = new Marks(atoms.size());
      walk = new FilteredSearch.Walk(atoms.automaton(), marks, this);
      open = new long[table.gateCount() / Long.SIZE + 1];
    }

    Map<Integer, Span> restart() {
      found.keySet().forEach(gate -> open[gate / Long.SIZE] = 0);
      found = new HashMap<>();
      marks.reset();
      return found;
    }

    @Override
    public boolean found(int atom, long end) {
      int number = atoms.fragmentOf(atom);
      if (isOpen(number) || !table.serves(number, subject.targets())) {
        return false;
      }
      try {
        Gate gate = table.gate(number);
        Span allowed = subject.starts(gate.offset());
        int from = (int) end - atoms.maxLead(atom);
        return !tryGate(number, gate, allowed, from, (int) end - atoms.minLead(atom) + 1)
            && window.base + from < allowed.to();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void probe(Placed probes) throws IOException {
      for (Placed.Group group : probes.groups()) {
        Span allowed = subject.starts(group.span());
        for (int i = 0;
            window.clamp(allowed.from()) < window.clamp(allowed.to()) && i < group.probes().size();
            i++) {
          Placed.Entry probe = group.probes().get(i);
          if (!isOpen(probe.number())) {
            tryGate(probe.number(), probe.gate(), allowed, window.from, window.to);
          }
        }
      }
    }

    private boolean isOpen(int gate) {
      return (open[gate / Long.SIZE] >>> gate & 1) != 0;
    }

    /** Tries the starts in a range of the buffer, and returns whether the gate opened. */
    private boolean tryGate(int number, Gate gate, Span allowed, int from, int to)
        throws IOException {
      int end = Math.min(to, window.clamp(allowed.to()));
      for (int start = Math.max(from, window.clamp(allowed.from())); start < end; start++) {
        long position = window.base + start;
        boolean waived = gate.joined() && --joinedTriesLeft < 0;
        if (waived
            || (verifier.matches(gate.fragment(), start)
                && subject.allowsStart(gate.offset(), position))) {
          found.put(number, new Span(position, position + (waived ? 0 : verifier.nextLength(0))));
          open[number / Long.SIZE] |= 1L << number;
          return true;
        }
      }
      return false;
    }
  }
}
