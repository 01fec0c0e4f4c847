package dev.sigscan.internal.prefilter;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A filter loop for a few atoms, which compares three bytes of each at many positions at once with
 * vector instructions.
 */
final class VectorPass implements PrefilterPass {
  /** Each prefix costs a pass; at about this many, one scalar pass is as fast. */
  static final int MOST_PREFIXES = 16;

  /** Null unless the JVM runs with {@code --add-modules jdk.incubator.vector} on wide vectors. */
  private static final @Nullable Kernel KERNEL = kernel();

  /** The part that is compiled against the incubating module. */
  interface Kernel {
    int width();

    /** Lists the starts of the vectors in which the prefix's bytes at three places may lie. */
    int gather(byte[] bytes, int from, int to, PrefixMask prefix, int[] places, int[] out);
  }

  private final Kernel kernel = Objects.requireNonNull(KERNEL);
  private final List<PrefixMask> prefixes;
  private final int[][] places;

  VectorPass(List<PrefixMask> prefixes) {
    this.prefixes = prefixes;
    places = prefixes.stream().map(VectorPass::rarestPlaces).toArray(int[][]::new);
  }

  static boolean isAvailable() {
    return KERNEL != null;
  }

  private static @Nullable Kernel kernel() {
    try {
      Kernel kernel =
          Class.forName(PrefilterPass.class.getPackageName() + ".VectorKernel")
              .asSubclass(Kernel.class)
              .getDeclaredConstructor()
              .newInstance();
      return kernel.width() >= 32 && kernel.width() + Long.BYTES <= Prefilter.PADDING
          ? kernel
          : null;
    } catch (ReflectiveOperationException | LinkageError e) {
      return null;
    }
  }

  /** Three places, preferring bytes that are well known, no padding, and no common letters. */
  private static int[] rarestPlaces(PrefixMask prefix) {
    int[] ranked = new int[Long.BYTES];
    for (int place = 0; place < ranked.length; place++) {
      int folded = prefix.value(place) & 0xdf;
      int weight = folded == 0 || folded == 0xdf ? 1 : "ETAOINSR".indexOf(folded) >= 0 ? 2 : 3;
      ranked[place] = weight * Integer.bitCount(prefix.mask(place)) * Long.BYTES + place;
    }
    Arrays.sort(ranked);
    return new int[] {ranked[7] % Long.BYTES, ranked[6] % Long.BYTES, ranked[5] % Long.BYTES};
  }

  @Override
  public void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts) {
    for (int i = 0; i < places.length; i++) {
      PrefixMask prefix = prefixes.get(i);
      int count = kernel.gather(bytes, from, to, prefix, places[i], candidates);
      for (int vector = 0; vector < count; vector++) {
        int end = Math.min(to, candidates[vector] + kernel.width());
        for (int at = candidates[vector]; at < end; at++) {
          if (prefix.isAt(bytes, at)) {
            starts[(at - from) >>> 6] |= 1L << (at - from);
          }
        }
      }
    }
  }
}
