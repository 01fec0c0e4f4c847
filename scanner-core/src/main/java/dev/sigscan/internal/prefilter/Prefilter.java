package dev.sigscan.internal.prefilter;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says where atoms may start. It has false positives and no false negatives. Immutable. */
public final class Prefilter {
  /** Atoms shorter than this need a lane with a short stride, which slows the whole search. */
  public static final int SLOW_ATOM = StridedPass.Shape.MEDIUM.atomLength();

  /** How far past the searched range the filter reads; the bytes there may be anything. */
  public static final int PADDING = 72;

  private final PrefilterPass[] lanes;

  private Prefilter(List<PrefilterPass> lanes) {
    this.lanes = lanes.toArray(PrefilterPass[]::new);
  }

  public static Prefilter of(List<byte[]> atoms) {
    Builder builder = new Builder();
    atoms.forEach(atom -> builder.add(atom, null));
    return builder.build();
  }

  /** How many bytes of a run to take as its atom, so that the filter sees the rarest ones. */
  public static int usefulLength(int run) {
    return run < SLOW_ATOM ? run : StridedPass.Shape.of(run).atomLength();
  }

  /** Whether it has no atoms, and so passes nothing. */
  public boolean isEmpty() {
    return lanes.length == 0;
  }

  void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts) {
    for (PrefilterPass pass : lanes) {
      pass.mark(bytes, from, to, candidates, starts);
    }
  }

  /** Collects atoms, and deals them to the fewest and fastest lanes that stay selective. */
  public static final class Builder {
    /** Up to so many glimpses, a shift-or lane lets few positions pass. */
    private static final int UNCROWDED = 96;

    private static final int CROWDED = 320;

    private final Map<StridedPass.Shape, ByteArrayOutputStream> strided =
        new EnumMap<>(StridedPass.Shape.class);

    /** Of the first atoms, of the slow ones, and of those that suit no strided lane. */
    private final List<PrefixMask> first = new ArrayList<>();

    private final List<PrefixMask> slow = new ArrayList<>();
    private final List<PrefixMask> stubborn = new ArrayList<>();

    /** Without a glimpse, only the atom is known. */
    public void add(byte[] atom, @Nullable PrefixMask prefix) {
      boolean isSlow = atom.length < SLOW_ATOM;
      if (isSlow || first.size() <= UNCROWDED) {
        PrefixMask known = prefix != null ? prefix : PrefixMask.of(atom);
        first.add(known);
        if (isSlow) {
          slow.add(known);
        }
        if (isSlow
            && (atom.length < StridedPass.Shape.SHORT.atomLength() || isMostlyPadding(atom))) {
          stubborn.add(known);
          return;
        }
      }
      StridedPass.Shape shape = StridedPass.Shape.of(atom.length);
      strided
          .computeIfAbsent(shape, key -> new ByteArrayOutputStream())
          .write(atom, 0, shape.atomLength());
    }

    private static boolean isMostlyPadding(byte[] atom) {
      int padding = 0;
      for (int i = 0; i < StridedPass.Shape.SHORT.atomLength(); i++) {
        padding += atom[i] == 0 || atom[i] == -1 ? 1 : 0;
      }
      return padding > 1;
    }

    public Prefilter build() {
      if (suitsVectors(first)
          || (first.size() <= UNCROWDED && (!slow.isEmpty() || strided.size() > 1))) {
        return new Prefilter(glimpsing(first));
      }
      boolean strideShort = slow.size() > CROWDED || (stubborn.isEmpty() && !suitsVectors(slow));
      List<PrefilterPass> lanes = glimpsing(strideShort ? stubborn : slow);
      strided.forEach(
          (shape, members) -> {
            if (strideShort || shape != StridedPass.Shape.SHORT) {
              lanes.add(new StridedPass(shape, members.toByteArray()));
            }
          });
      return new Prefilter(lanes);
    }

    private static boolean suitsVectors(List<PrefixMask> glimpses) {
      return glimpses.size() <= VectorPass.MOST_GLIMPSES && VectorPass.isAvailable();
    }

    private static List<PrefilterPass> glimpsing(List<PrefixMask> glimpses) {
      List<PrefixMask> distinct = List.copyOf(new LinkedHashSet<>(glimpses));
      List<PrefilterPass> lanes = new ArrayList<>();
      if (!distinct.isEmpty()) {
        lanes.add(suitsVectors(distinct) ? new VectorPass(distinct) : new ShiftOrPass(distinct));
      }
      return lanes;
    }
  }
}
