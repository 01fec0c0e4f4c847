package dev.sigscan.internal.prefilter;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Says quickly where in a buffer one of many short strings (atoms) may start, so that the exact
 * search can skip the rest. It may name a position where none starts, but never misses one.
 * Immutable.
 */
public final class Prefilter {
  /** Atoms shorter than this need a pass with a short stride, which slows the whole search. */
  public static final int SLOW_ATOM = StridedPass.Shape.MEDIUM.atomLength();

  /** How many overlapping windows of an atom that is not slow the filter looks for. */
  public static final int WINDOWS = StridedPass.Shape.MEDIUM.stride;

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

  void mark(byte[] bytes, int from, int to, FilterScratch scratch) {
    for (PrefilterPass pass : passes) {
      pass.mark(bytes, from, to, scratch);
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
      if (first.size() <= UNCROWDED) {
        List<PrefixMask> all = distinct(first);
        // Few atoms of one length are found faster by a stride, but its table takes longer to make.
        boolean oneStride =
            slow.isEmpty() && strided.size() == 1 && all.size() > PrefixBuckets.COUNT;
        return new Prefilter(
            VectorPass.orScalar(all, oneStride ? stridedPasses(shape -> true) : shiftOr(all)));
      }
      boolean strideShort = slow.size() > CROWDED || unstrided.isEmpty();
      List<PrefilterPass> forSlow =
          new ArrayList<>(shiftOr(distinct(strideShort ? unstrided : slow)));
      forSlow.addAll(stridedPasses(shape -> strideShort && shape == StridedPass.Shape.SHORT));
      List<PrefilterPass> passes = new ArrayList<>(VectorPass.orScalar(distinct(slow), forSlow));
      passes.addAll(stridedPasses(shape -> shape != StridedPass.Shape.SHORT));
      return new Prefilter(passes);
    }

    private List<PrefilterPass> stridedPasses(Predicate<StridedPass.Shape> wanted) {
      List<PrefilterPass> passes = new ArrayList<>();
      strided.forEach(
          (shape, members) -> {
            if (wanted.test(shape)) {
              passes.add(new StridedPass(shape, members.toByteArray()));
            }
          });
      return passes;
    }

    private static List<PrefilterPass> shiftOr(List<PrefixMask> prefixes) {
      return prefixes.isEmpty() ? List.of() : List.of(new ShiftOrPass(prefixes));
    }

    private static List<PrefixMask> distinct(List<PrefixMask> prefixes) {
      return List.copyOf(new LinkedHashSet<>(prefixes));
    }
  }
}
