package dev.sigscan.internal.automaton;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says where atoms may start. It has false positives and no false negatives. Immutable. */
public final class AtomFilter {
  /** Atoms shorter than this need a lane with a short stride, which slows the whole search. */
  public static final int SLOW_ATOM = StridedLane.Shape.MEDIUM.atomLength();

  /** How far past the searched range the filter reads; the bytes there may be anything. */
  public static final int PADDING = 72;

  private final Lane[] lanes;

  private AtomFilter(List<Lane> lanes) {
    this.lanes = lanes.toArray(Lane[]::new);
  }

  public static AtomFilter of(List<byte[]> atoms) {
    Builder builder = new Builder();
    atoms.forEach(atom -> builder.add(atom, null));
    return builder.build();
  }

  /** How many bytes of a run to take as its atom, so that the filter sees the rarest ones. */
  public static int usefulLength(int run) {
    return run < SLOW_ATOM ? run : StridedLane.Shape.of(run).atomLength();
  }

  /** Whether it has no atoms, and so passes nothing. */
  public boolean isEmpty() {
    return lanes.length == 0;
  }

  void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts) {
    for (Lane lane : lanes) {
      lane.mark(bytes, from, to, candidates, starts);
    }
  }

  /** Collects atoms, and deals them to the fewest and fastest lanes that stay selective. */
  public static final class Builder {
    /** Up to so many glimpses, a shift-or lane lets few positions pass. */
    private static final int UNCROWDED = 96;

    private static final int CROWDED = 320;

    private final Map<StridedLane.Shape, ByteArrayOutputStream> strided =
        new EnumMap<>(StridedLane.Shape.class);

    /** Of the first atoms, of the slow ones, and of those that suit no strided lane. */
    private final List<Glimpse> first = new ArrayList<>();

    private final List<Glimpse> slow = new ArrayList<>();
    private final List<Glimpse> stubborn = new ArrayList<>();

    /** Without a glimpse, only the atom is known. */
    public void add(byte[] atom, @Nullable Glimpse glimpse) {
      boolean isSlow = atom.length < SLOW_ATOM;
      if (isSlow || first.size() <= UNCROWDED) {
        Glimpse known = glimpse != null ? glimpse : Glimpse.of(atom);
        first.add(known);
        if (isSlow) {
          slow.add(known);
        }
        if (isSlow
            && (atom.length < StridedLane.Shape.SHORT.atomLength() || isMostlyPadding(atom))) {
          stubborn.add(known);
          return;
        }
      }
      StridedLane.Shape shape = StridedLane.Shape.of(atom.length);
      strided
          .computeIfAbsent(shape, key -> new ByteArrayOutputStream())
          .write(atom, 0, shape.atomLength());
    }

    private static boolean isMostlyPadding(byte[] atom) {
      int padding = 0;
      for (int i = 0; i < StridedLane.Shape.SHORT.atomLength(); i++) {
        padding += atom[i] == 0 || atom[i] == -1 ? 1 : 0;
      }
      return padding > 1;
    }

    public AtomFilter build() {
      if (suitsVectors(first)
          || (first.size() <= UNCROWDED && (!slow.isEmpty() || strided.size() > 1))) {
        return new AtomFilter(glimpsing(first));
      }
      boolean strideShort = slow.size() > CROWDED || (stubborn.isEmpty() && !suitsVectors(slow));
      List<Lane> lanes = glimpsing(strideShort ? stubborn : slow);
      strided.forEach(
          (shape, members) -> {
            if (strideShort || shape != StridedLane.Shape.SHORT) {
              lanes.add(new StridedLane(shape, members.toByteArray()));
            }
          });
      return new AtomFilter(lanes);
    }

    private static boolean suitsVectors(List<Glimpse> glimpses) {
      return glimpses.size() <= VectorLane.MOST_GLIMPSES && VectorLane.isAvailable();
    }

    private static List<Lane> glimpsing(List<Glimpse> glimpses) {
      List<Glimpse> distinct = List.copyOf(new LinkedHashSet<>(glimpses));
      List<Lane> lanes = new ArrayList<>();
      if (!distinct.isEmpty()) {
        lanes.add(suitsVectors(distinct) ? new VectorLane(distinct) : new ShiftOrLane(distinct));
      }
      return lanes;
    }
  }
}
