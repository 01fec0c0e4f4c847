package dev.sigscan.internal.signature.yara;

import dev.sigscan.internal.module.ValueType;
import dev.sigscan.internal.module.ValueType.Scalar;
import dev.sigscan.internal.signature.Formula;
import dev.sigscan.internal.signature.parse.SyntaxException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A parsed expression. The rules that it names are written out within it, so it keeps count of what
 * that comes to.
 */
record TypedExpression(Formula formula, ValueType type, int depth, long size) {
  static final int MAX_DEPTH = 400;
  static final int MAX_SIZE = 1_000_000;

  static TypedExpression leaf(Formula formula, ValueType type) {
    return new TypedExpression(formula, type, 1, 1);
  }

  static TypedExpression constant(Object value) {
    Scalar type =
        value instanceof String
            ? Scalar.STRING
            : value instanceof Double ? Scalar.FLOAT : Scalar.INTEGER;
    return leaf(new Formula.Constant(value), type);
  }

  /** {@code parts} are what the formula was made of. */
  static TypedExpression of(
      YaraLexer in, Formula formula, ValueType type, List<TypedExpression> parts)
      throws SyntaxException {
    int depth = 0;
    long size = 1;
    for (TypedExpression part : parts) {
      depth = Math.max(depth, part.depth);
      size += part.size;
    }
    if (depth >= MAX_DEPTH || size > MAX_SIZE) {
      throw tooComplex(in);
    }
    return new TypedExpression(formula, type, depth + 1, size);
  }

  static SyntaxException tooComplex(YaraLexer in) {
    return in.fault(
        "with the rules that it names, a condition may have "
            + MAX_DEPTH
            + " levels and "
            + MAX_SIZE
            + " parts at most");
  }

  static List<Formula> formulas(List<TypedExpression> parts) {
    return parts.stream().map(TypedExpression::formula).toList();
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
