package dev.sigscan.internal.signature;

import org.jspecify.annotations.Nullable;

/** A comparison of two numbers. */
public enum Relation {
  LESS,
  EQUAL,
  GREATER;

  /** The relation that {@code <}, {@code =} or {@code >} stands for; null for anything else. */
  public static @Nullable Relation of(char symbol) {
    int place = "<=>".indexOf(symbol);
    return place < 0 ? null : values()[place];
  }

  public boolean holds(long left, long right) {
    return switch (this) {
      case LESS -> left < right;
      case EQUAL -> left == right;
      case GREATER -> left > right;
    };
  }
}
