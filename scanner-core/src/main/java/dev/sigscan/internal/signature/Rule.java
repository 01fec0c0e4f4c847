package dev.sigscan.internal.signature;

import java.util.List;

/** A signature made of patterns. */
public record Rule(String name, List<Term> terms, Condition condition) {
  public Rule {
    terms = List.copyOf(terms);
  }

  /** The rule that matches wherever one pattern does. */
  public static Rule of(String name, Pattern pattern) {
    return new Rule(name, List.of(new Term.Patterns(List.of(pattern))), Condition.FIRST_TERM);
  }
}
