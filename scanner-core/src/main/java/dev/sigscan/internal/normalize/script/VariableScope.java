package dev.sigscan.internal.normalize.script;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The variables of one JavaScript function, or of the top level of a script. */
final class VariableScope {
  /** What the next identifier or bracket means. */
  enum Expecting {
    STATEMENT,
    VARIABLE,
    INITIALIZER,
    FUNCTION_NAME,
    PARAMETER_LIST,
    PARAMETER
  }

  /** Names are known by a hash, salted so that no input can aim at a collision. */
  private static final long SALT = new SplittableRandom().nextLong() | 1;

  final @Nullable VariableScope parent;
  final int depth;
  Expecting expecting = Expecting.STATEMENT;
  int braces;
  int brackets;

  private final Map<Long, Integer> numbers = new HashMap<>();

  /** One bit for each declared name, which spares most look-ups. */
  private long filter;

  VariableScope(@Nullable VariableScope parent) {
    this.parent = parent;
    depth = parent == null ? 0 : parent.depth + 1;
  }

  void declare(byte[] name, int length, int number) {
    long key = hash(name, 0, length);
    filter |= 1L << key;
    numbers.put(key, number);
  }

  /** The number of the variable that a name means here, or -1. */
  int find(byte[] text, int from, int to) {
    long key = hash(text, from, to);
    for (VariableScope scope = this; scope != null; scope = scope.parent) {
      Integer number = (scope.filter & (1L << key)) == 0 ? null : scope.numbers.get(key);
      if (number != null) {
        return number;
      }
    }
    return -1;
  }

  private static long hash(byte[] text, int from, int to) {
    long hash = SALT;
    for (int i = from; i < to; i++) {
      hash = Long.rotateLeft((hash ^ text[i]) * SALT, 29);
    }
    return hash;
  }
}
