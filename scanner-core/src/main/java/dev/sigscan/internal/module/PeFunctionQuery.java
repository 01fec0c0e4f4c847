package dev.sigscan.internal.module;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Tests whether an argument of {@code pe.imports} or {@code pe.exports} names a function. */
final class PeFunctionQuery {
  private PeFunctionQuery() {}

  /** The argument of a call is an ordinal, a regular expression, or a name in any case. */
  static boolean matches(Object argument, @Nullable String name, @Nullable Number ordinal)
      throws IOException {
    if (argument instanceof Long number) {
      return ordinal != null && ordinal.longValue() == number;
    }
    if (argument instanceof RegexArgument regex) {
      return name != null && regex.isFoundIn(name);
    }
    return ((String) argument).equalsIgnoreCase(name);
  }
}
