package dev.sigscan.internal.load;

import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.MemberRule;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Signature;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Tells the signatures of ClamAV's signed containers from the rest, by name.
 *
 * <p>The official names run to millions, so it keeps hashes of the others, and only when there is a
 * signed container at all. A name on both sides counts as unofficial.
 */
public final class OfficialNames {
  private final boolean any;
  private final long[] others;

  private OfficialNames(boolean any, long[] others) {
    this.any = any;
    this.others = others;
  }

  /** Whether a name that the database holds is an official one. */
  public boolean contains(String name) {
    return any && Arrays.binarySearch(others, hash(name)) < 0;
  }

  /** FNV-1a. */
  private static long hash(String name) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < name.length(); i++) {
      hash = (hash ^ name.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }

  static final class Builder {
    private final boolean any;
    private final LongStream.Builder others = LongStream.builder();
    private boolean inOfficialSource;

    Builder(List<Path> sources) {
      any = sources.stream().anyMatch(Builder::isSigned);
    }

    /** Says where the signatures that follow come from. */
    void enter(Path source) {
      inOfficialSource = isSigned(source);
    }

    void add(Signature signature) {
      if (!any || inOfficialSource) {
        return;
      }
      if (signature instanceof Rule rule) {
        others.add(hash(rule.name()));
      } else if (signature instanceof HashSignature digest) {
        others.add(hash(digest.name()));
      } else if (signature instanceof MemberRule member) {
        others.add(hash(member.name()));
      }
    }

    OfficialNames build() {
      return new OfficialNames(any, others.build().sorted().toArray());
    }

    private static boolean isSigned(Path source) {
      ContainerKind kind = ContainerKind.of(source.toString());
      return kind == ContainerKind.CVD || kind == ContainerKind.CLD;
    }
  }
}
