package dev.sigscan.internal.normalize.script;

import dev.sigscan.internal.content.Ascii;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Rewrites a JavaScript number literal as C's {@code %d} or {@code %g} prints it. */
final class ScriptNumbers {
  private static final MathContext SIX_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);

  private ScriptNumbers() {}

  static String integer(String digits) {
    long value = 0;
    for (int i = 0; i < digits.length(); i++) {
      int digit = digits.charAt(i) - '0';
      value = value > (Long.MAX_VALUE - digit) / 10 ? Long.MAX_VALUE : value * 10 + digit;
    }
    return Integer.toString((int) value);
  }

  static String real(String literal) {
    int end = literal.length();
    while (!Ascii.isDigit(literal.charAt(end - 1))) {
      end--;
    }
    double value = Double.parseDouble(literal.substring(0, end));
    if (Double.isInfinite(value)) {
      return "inf";
    }
    BigDecimal rounded = new BigDecimal(value).round(SIX_DIGITS).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -4 && exponent < 6) {
      return rounded.toPlainString();
    }
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
        + (exponent < 0 ? "e-" : "e+")
        + (Math.abs(exponent) < 10 ? "0" : "")
        + Math.abs(exponent);
  }
}
