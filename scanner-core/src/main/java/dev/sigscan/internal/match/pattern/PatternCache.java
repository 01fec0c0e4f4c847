package dev.sigscan.internal.match.pattern;

import dev.sigscan.internal.index.gate.AtomChooser;
import dev.sigscan.internal.index.gate.Atoms;
import dev.sigscan.internal.index.gate.Fragment;
import dev.sigscan.internal.index.gate.FragmentChain;
import dev.sigscan.internal.signature.Pattern;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers how patterns are cut into fragments and atoms, since the same rules are evaluated on
 * many contents. It serves one thread.
 */
final class PatternCache {
  private static final int MOST_KEPT = 1 << 14;

  private final Map<Pattern, FragmentChain> chains = new HashMap<>();
  private final Map<Fragment, Atoms> atoms = new HashMap<>();
  private @Nullable AtomChooser chooser;

  FragmentChain chain(Pattern pattern) {
    return bounded(chains).computeIfAbsent(pattern, FragmentChain::of);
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
