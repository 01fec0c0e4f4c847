package dev.sigscan.internal.signature;

import java.util.List;

/** Something that a rule looks for and counts. */
public sealed interface Term {
  /** The spellings of one pattern, such as plain and wide; their occurrences add up. */
  record Patterns(List<Pattern> variants) implements Term {
    public Patterns {
      variants = List.copyOf(variants);
    }
  }
}
