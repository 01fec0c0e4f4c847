package dev.sigscan.internal.match;

import dev.sigscan.internal.index.AtomChooser;
import dev.sigscan.internal.index.Atoms;
import dev.sigscan.internal.index.Chain;
import dev.sigscan.internal.index.Fragment;
import dev.sigscan.internal.signature.Pattern;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one thread has worked out about patterns, since the same rules come to trial again and
 * again.
 */
final class Preparations {
  private static final int MOST_KEPT = 1 << 14;

  private final Map<Pattern, Chain> chains = new HashMap<>();
  private final Map<Fragment, Atoms> atoms = new HashMap<>();
  private @Nullable AtomChooser chooser;

  Chain chain(Pattern pattern) {
    return bounded(chains).computeIfAbsent(pattern, Chain::of);
  }

  Atoms atoms(Fragment fragment) {
    chooser = chooser != null ? chooser : new AtomChooser(0);
    return bounded(atoms).computeIfAbsent(fragment, chooser::choose);
  }

  private static <K, V> Map<K, V> bounded(Map<K, V> kept) {
    if (kept.size() == MOST_KEPT) {
      kept.clear();
    }
    return kept;
  }
}
