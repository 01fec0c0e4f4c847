package dev.sigscan.internal.automaton;

import java.io.ByteArrayOutputStream;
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

  private final List<Lane> lanes;

  private AtomFilter(List<Lane> lanes) {
    this.lanes = lanes;
  }

  public static AtomFilter of(List<byte[]> atoms) {
    Builder builder = new Builder();
    atoms.forEach(builder::add);
    return builder.build();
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

  /** Collects atoms, of each only as much as its lane looks at. */
  public static final class Builder {
    private final Map<Lane.Shape, ByteArrayOutputStream> byShape = new EnumMap<>(Lane.Shape.class);

    public void add(byte[] atom) {
      Lane.Shape shape = Lane.Shape.of(atom.length);
      byShape
          .computeIfAbsent(shape, key -> new ByteArrayOutputStream())
          .write(atom, 0, shape.atomLength());
    }

    public AtomFilter build() {
      List<Lane> lanes = new ArrayList<>();
      byShape.forEach((shape, members) -> lanes.add(new Lane(shape, members.toByteArray())));
      return new AtomFilter(lanes);
    }
  }
}
