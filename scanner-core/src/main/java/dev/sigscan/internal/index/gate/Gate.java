package dev.sigscan.internal.index.gate;

import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;

/**
 * A piece of a pattern that a rule cannot match without. The first pass over a content looks only
 * for gates, and a rule is evaluated only if enough of its gates were found (are open).
 *
 * @param joined whether it spans wide gaps, and so is costly to verify
 */
public record Gate(Fragment fragment, Offset offset, boolean joined) {

  /** The gate for one fragment of a pattern. Only the first is bound to the pattern's offset. */
  public static Gate of(Pattern pattern, FragmentChain chain, int fragment) {
    Fragment whole = chain.joinedWithNext(fragment);
    return new Gate(
        whole,
        fragment == 0 ? pattern.offset() : Offset.ANYWHERE,
        whole.elements().size() > chain.fragments().get(fragment).elements().size());
  }
}
