package dev.sigscan.internal.prefilter;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Says quickly where in a buffer one of many short strings (atoms) may start, so that the exact
 * search can skip the rest. It may name a position where none starts, but never misses one.
 * Immutable.
 */
public final class Prefilter {
  /** Atoms shorter than this need a pass with a short stride, which slows the whole search. */
  public static final int SLOW_ATOM = StridedPass.Shape.MEDIUM.atomLength();

  /** How far past the searched range the filter reads; the bytes there may be anything. */
  public static final int PADDING = 72;

  private final PrefilterPass[] passes;

  private Prefilter(List<PrefilterPass> passes) {
    this.passes = passes.toArray(PrefilterPass[]::new);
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
    return passes.length == 0;
  }

  void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts) {
    for (PrefilterPass pass : passes) {
      pass.mark(bytes, from, to, candidates, starts);
    }
  }

  /** Collects atoms, and assigns them to the fewest and fastest passes that stay selective. */
  public static final class Builder {
    /** Up to so many prefixes, a shift-or pass lets few positions pass. */
    private static final int UNCROWDED = 96;

    private static final int CROWDED = 320;

    private final Map<StridedPass.Shape, ByteArrayOutputStream> strided =
        new EnumMap<>(StridedPass.Shape.class);

    /** Of the first atoms, of the slow ones, and of those that suit no strided pass. */
    private final List<PrefixMask> first = new ArrayList<>();

    private final List<PrefixMask> slow = new ArrayList<>();
    private final List<PrefixMask> unstrided = new ArrayList<>();

    /** Without a prefix, only the atom is known. */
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
          unstrided.add(known);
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
        return new Prefilter(passesFor(first));
      }
      boolean strideShort = slow.size() > CROWDED || (unstrided.isEmpty() && !suitsVectors(slow));
      List<PrefilterPass> passes = passesFor(strideShort ? unstrided : slow);
      strided.forEach(
          (shape, members) -> {
            if (strideShort || shape != StridedPass.Shape.SHORT) {
              passes.add(new StridedPass(shape, members.toByteArray()));
            }
          });
      return new Prefilter(passes);
    }

    private static boolean suitsVectors(List<PrefixMask> prefixes) {
      return prefixes.size() <= VectorPass.MOST_PREFIXES && VectorPass.isAvailable();
    }

    private static List<PrefilterPass> passesFor(List<PrefixMask> prefixes) {
      List<PrefixMask> distinct = List.copyOf(new LinkedHashSet<>(prefixes));
      List<PrefilterPass> passes = new ArrayList<>();
      if (!distinct.isEmpty()) {
        passes.add(suitsVectors(distinct) ? new VectorPass(distinct) : new ShiftOrPass(distinct));
      }
      return passes;
    }
  }
}
