package dev.sigscan.internal.regex;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The DFAs that one thread has built, kept from one content to the next within a bound. */
final class DfaCache {
  private static final long MAX_BYTES = Math.min(8 << 20, Runtime.getRuntime().maxMemory() / 64);

  /** What an NFA takes beside its instructions. An entry keeps it alive after a reload. */
  private static final int BYTES_PER_NFA = 4096;

  private static final ThreadLocal<DfaCache> OF_THREAD = ThreadLocal.withInitial(DfaCache::new);

  private final IdentityHashMap<Nfa, Entry> entries = new IdentityHashMap<>();
  private long bytes;

  /** The two DFAs of an expression. */
  static final class Entry {
    final Nfa nfa;
    final ForwardDfa forward;
    private @Nullable BackwardDfa backward;
    private long countedBytes;

    private Entry(Nfa nfa) {
      this.nfa = nfa;
      forward = new ForwardDfa(nfa);
    }

    BackwardDfa backward() {
      if (backward == null) {
        backward = new BackwardDfa(nfa);
      }
      return backward;
    }
  }

  private DfaCache() {}

  static Entry get(Nfa nfa) {
    DfaCache cache = OF_THREAD.get();
    Entry entry = cache.entries.get(nfa);
    if (entry == null) {
      entry = new Entry(nfa);
      cache.entries.put(nfa, entry);
    }
    return entry;
  }

  /** Counts what an entry has grown by. If the cache is then too large, it is emptied. */
  static void update(Entry entry) {
    DfaCache cache = OF_THREAD.get();
    long now =
        BYTES_PER_NFA
            + 9L * entry.nfa.size()
            + entry.forward.bytes()
            + (entry.backward == null ? 0 : entry.backward.bytes());
    cache.bytes += now - entry.countedBytes;
    entry.countedBytes = now;
    if (cache.bytes > MAX_BYTES) {
      cache.entries.clear();
      cache.bytes = 0;
    }
  }
}
