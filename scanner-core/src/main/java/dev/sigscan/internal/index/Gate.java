package dev.sigscan.internal.index;

import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;

/** A fragment whose presence makes some rules worth a closer look. */
public record Gate(Fragment fragment, Offset offset) {
  /** Up to this shift, trying every start costs less than searching for a short atom. */
  private static final int MAX_PROBED_SHIFT = 256;

  /** The gate for one fragment of a pattern. Only the first is bound to the pattern's offset. */
  public static Gate of(Pattern pattern, Chain chain, int fragment) {
    return new Gate(
        chain.fragments().get(fragment), fragment == 0 ? pattern.offset() : Offset.ANYWHERE);
  }

  /** Whether it has so few possible starts that each can be tried. */
  public boolean canBeProbed() {
    return offset.shift() <= MAX_PROBED_SHIFT;
  }
}
