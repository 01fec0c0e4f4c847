package dev.sigscan.internal.automaton;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Says where atoms may start. It has false positives and no false negatives. Immutable. */
public final class AtomFilter {

  /** Atoms shorter than this need a lane with a short stride, which slows the whole search. */
  public static final int SLOW_ATOM = Lane.Shape.MEDIUM.atomLength();

  /** How far past the searched range the filter reads; the bytes there may be anything. */
  public static final int PADDING = 24;

  private final List<Lane> lanes = new ArrayList<>();

  public AtomFilter(List<byte[]> atoms) {
    Map<Lane.Shape, List<byte[]>> byShape = new EnumMap<>(Lane.Shape.class);
    for (byte[] atom : atoms) {
      byShape.computeIfAbsent(Lane.Shape.of(atom.length), shape -> new ArrayList<>()).add(atom);
    }
    byShape.forEach((shape, members) -> lanes.add(new Lane(shape, members)));
  }

  /** How many bytes of a run to take as its atom, so that the filter sees the rarest ones. */
  public static int usefulLength(int run) {
    return run < Lane.Shape.SHORT.atomLength() ? run : Lane.Shape.of(run).atomLength();
  }

  /** Whether it has no atoms, and so passes nothing. */
  public boolean isEmpty() {
    return lanes.isEmpty();
  }

  void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts) {
    for (int i = 0; i < lanes.size(); i++) {
      lanes.get(i).mark(bytes, from, to, candidates, starts);
    }
  }
}
