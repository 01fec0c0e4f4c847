package dev.sigscan.internal.signature.yara;

import dev.sigscan.internal.module.Shape;
import dev.sigscan.internal.module.Shape.Scalar;
import dev.sigscan.internal.signature.SyntaxException;
import dev.sigscan.internal.signature.formula.Formula;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A parsed expression. The rules that it names are written out within it, so it keeps count of what
 * that comes to.
 */
record Typed(Formula formula, Shape type, int depth, long size) {
  static final int MAX_DEPTH = 400;
  static final int MAX_SIZE = 1_000_000;

  static Typed leaf(Formula formula, Shape type) {
    return new Typed(formula, type, 1, 1);
  }

  static Typed constant(Object value) {
    Scalar type =
        value instanceof String
            ? Scalar.STRING
            : value instanceof Double ? Scalar.FLOAT : Scalar.INTEGER;
    return leaf(new Formula.Constant(value), type);
  }

  /** {@code parts} are what the formula was made of. */
  static Typed of(Cursor in, Formula formula, Shape type, List<Typed> parts)
      throws SyntaxException {
    int depth = 0;
    long size = 1;
    for (Typed part : parts) {
      depth = Math.max(depth, part.depth);
      size += part.size;
    }
    if (depth >= MAX_DEPTH || size > MAX_SIZE) {
      throw tooComplex(in);
    }
    return new Typed(formula, type, depth + 1, size);
  }

  static SyntaxException tooComplex(Cursor in) {
    return in.fault(
        "with the rules that it names, a condition may have "
            + MAX_DEPTH
            + " levels and "
            + MAX_SIZE
            + " parts at most");
  }

  static List<Formula> formulas(List<Typed> parts) {
    return parts.stream().map(Typed::formula).toList();
  }

  /** Its value, if it is an integer that is known without a content. */
  @Nullable Long known() {
    return formula instanceof Formula.Constant constant && constant.constant() instanceof Long value
        ? value
        : null;
  }

  String typeName() {
    return type instanceof Scalar scalar ? scalar.name().toLowerCase(Locale.ROOT) : "collection";
  }
}
