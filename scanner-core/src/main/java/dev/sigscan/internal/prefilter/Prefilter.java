package dev.sigscan.internal.prefilter;

import dev.sigscan.internal.content.ByteSearch;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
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

  /** No atom that the filter is told of is judged by more bytes than this. */
  private static final int LOOK_AHEAD = 16;

  private static final int SHORTEST_RUN = Long.SIZE + LOOK_AHEAD;

  private final PrefilterPass[] passes;

  /** One bit for each byte value in a run of which an atom may start. */
  private final long[] atomRuns;

  private Prefilter(List<PrefilterPass> passes, long[] atomRuns) {
    this.atomRuns = atomRuns;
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

  /**
   * Marks the starts in one block. Programs are full of padding, which would stop every loop at
   * every step, so the inside of a long run of one byte is judged as a whole.
   */
  void mark(byte[] bytes, int from, int to, FilterScratch scratch) {
    scratch.origin = from;
    int done = from;
    for (int at = from; at + SHORTEST_RUN <= to; at += Long.SIZE) {
      long word = ByteSearch.wordAt(bytes, at);
      if (word == Long.rotateLeft(word, Byte.SIZE)
          && word == ByteSearch.wordAt(bytes, at + SHORTEST_RUN - Long.BYTES)) {
        int length = Arrays.mismatch(bytes, at, to - 1, bytes, at + 1, to);
        int inside = ((length < 0 ? to - at : length + 1) - LOOK_AHEAD) / Long.SIZE * Long.SIZE;
        if (inside > 0) {
          runPasses(bytes, done, at, scratch);
          done = at + inside;
          for (boolean marked = marksRunOf(bytes[at]); marked && at < done; at += Long.SIZE) {
            scratch.markStarts(at, -1L);
          }
          at = done - Long.SIZE;
        }
      }
    }
    runPasses(bytes, done, to, scratch);
  }

  private void runPasses(byte[] bytes, int from, int to, FilterScratch scratch) {
    for (int i = 0; i < passes.length && from < to; i++) {
      passes[i].mark(bytes, from, to, scratch);
    }
  }

  private boolean marksRunOf(byte value) {
    int bit = value & 0xff;
    return (atomRuns[bit / Long.SIZE] >>> bit & 1) != 0;
  }

  /** Collects atoms, and assigns them to the fewest and fastest passes that stay selective. */
  public static final class Builder {
    /** Up to so many prefixes, a shift-or pass lets few positions pass. */
    private static final int UNCROWDED = 96;

    /** Beyond this, the stops of one shift-or pass cost more than a second pass does. */
    private static final int CROWDED = 256;

    private static final int MOST_IN_TWO_PASSES = 1200;

    private final Map<StridedPass.Shape, ByteArrayOutputStream> strided =
        new EnumMap<>(StridedPass.Shape.class);

    /** Of the first atoms, of the slow ones, and of those that suit no strided pass. */
    private final List<PrefixMask> first = new ArrayList<>();

    private final List<PrefixMask> slow = new ArrayList<>();
    private final List<PrefixMask> unstrided = new ArrayList<>();

    private final long[] atomRuns = new long[256 / Long.SIZE];

    /** Without a prefix, only the atom is known. */
    public void add(byte[] atom, @Nullable PrefixMask prefix) {
      noteRun(atom, prefix);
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

    private void noteRun(byte[] atom, @Nullable PrefixMask prefix) {
      for (int i = Math.min(atom.length, LOOK_AHEAD) - 1; i > 0; i--) {
        if (((atom[i] ^ atom[0]) & 0xdf) != 0) {
          return;
        }
      }
      // A letter counts in both cases.
      for (int value = atom[0] & 0xdf, cases = 0; cases < 2; value |= 0x20, cases++) {
        boolean fits =
            (value == (atom[0] & 0xff) || (value >= 'A' && value <= 'z'))
                && (prefix == null
                    || (value * ByteSearch.EACH_BYTE & prefix.mask()) == prefix.value());
        atomRuns[value / Long.SIZE] |= fits ? 1L << value : 0;
      }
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
            VectorPass.orScalar(all, oneStride ? stridedPasses(shape -> true) : shiftOr(all)),
            atomRuns);
      }
      List<PrefilterPass> passes =
          new ArrayList<>(VectorPass.orScalar(distinct(slow), scalarPassesForSlow()));
      passes.addAll(stridedPasses(shape -> shape.atomLength() >= SLOW_ATOM));
      return new Prefilter(passes, atomRuns);
    }

    private List<PrefilterPass> scalarPassesForSlow() {
      List<PrefixMask> all = distinct(slow);
      if (unstrided.isEmpty() || all.size() > MOST_IN_TWO_PASSES) {
        List<PrefilterPass> passes = new ArrayList<>(shiftOr(distinct(unstrided)));
        passes.addAll(stridedPasses(shape -> shape == StridedPass.Shape.SHORT));
        return passes;
      } else if (all.size() <= CROWDED) {
        return shiftOr(all);
      }
      // A wildcard opens its place for the whole bucket, so the prefixes that have one stay apart.
      return all.stream()
          .collect(Collectors.partitioningBy(ShiftOrPass::hasWildcard))
          .values()
          .stream()
          .flatMap(half -> shiftOr(half).stream())
          .toList();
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
