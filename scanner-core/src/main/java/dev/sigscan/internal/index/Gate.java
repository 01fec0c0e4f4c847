package dev.sigscan.internal.index;

import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;

/** A fragment whose presence makes some rules worth a closer look. */
public record Gate(Fragment fragment, Offset offset) {

  /** The gate for one fragment of a pattern. Only the first is bound to the pattern's offset. */
  public static Gate of(Pattern pattern, Chain chain, int fragment) {
    return new Gate(
        chain.fragments().get(fragment), fragment == 0 ? pattern.offset() : Offset.ANYWHERE);
  }
}
