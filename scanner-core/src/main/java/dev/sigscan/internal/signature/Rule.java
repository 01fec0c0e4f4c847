package dev.sigscan.internal.signature;

import dev.sigscan.internal.filetype.Target;
import java.util.ArrayList;
import java.util.List;

/**
 * A signature made of patterns and a condition over them. Body, logical, YAML and YARA signatures
 * all become rules.
 */
public record Rule(String name, Scope scope, List<Term> terms, Condition condition)
    implements Signature {
  public Rule {
    terms = List.copyOf(terms);
  }

  /** The rule that matches wherever one pattern does. */
  public static Rule of(String name, Target target, Pattern pattern) {
    return new Rule(
        name, Scope.of(target), List.of(new Term.Patterns(List.of(pattern))), Condition.FIRST_TERM);
  }

  /** Every pattern that its terms search for, in a fixed order. */
  public List<Pattern> patterns() {
    List<Pattern> all = new ArrayList<>(terms.size());
    terms.forEach(term -> all.addAll(term.patterns()));
    return all;
  }
}
