package dev.sigscan.internal.load.source;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Tells the signatures of ClamAV's signed containers from the rest, by name.
 *
 * <p>The official names run to millions, so it keeps hashes of the others, and only when there is a
 * signed container at all. A name on both sides counts as unofficial.
 */
public final class OfficialNames {
  private final boolean any;
  private final List<long[]> others;

  public OfficialNames(boolean any, List<long[]> others) {
    this.any = any;
    this.others = others;
  }

  /** Whether a name that the database holds is an official one. */
  public boolean contains(String name) {
    return any && others.stream().allMatch(sorted -> Arrays.binarySearch(sorted, hash(name)) < 0);
  }

  /** FNV-1a. */
  public static long hash(String name) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < name.length(); i++) {
      hash = (hash ^ name.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }

  public static boolean isSigned(Path source) {
    CvdKind kind = CvdKind.of(source.toString());
    return kind == CvdKind.CVD || kind == CvdKind.CLD;
  }
}
