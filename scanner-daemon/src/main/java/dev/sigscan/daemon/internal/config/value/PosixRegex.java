package dev.sigscan.daemon.internal.config.value;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The extended regular expressions of POSIX, in which ClamAV's tools take paths. */
public final class PosixRegex {
  private static final Pattern BRACKETS =
      Pattern.compile("\\$|\\\\.|\\[(\\^?)(]?(?:\\[:\\w+:]|[^]])*+)]", Pattern.DOTALL);
  private static final Pattern IN_BRACKETS =
      Pattern.compile("\\[:(x?[a-z])([a-z]+):]|[\\[\\]\\\\&]");

  private PosixRegex() {}

  /** Throws {@link PatternSyntaxException} if it is none. A line break in a name is no end. */
  public static Pattern compile(String expression) {
    String translated =
        BRACKETS
            .matcher(expression)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group(2) == null
                            ? escape(found.group())
                            : "[" + found.group(1) + members(found.group(2)) + "]"));
    return Pattern.compile(translated, Pattern.DOTALL);
  }

  /** ClamAV knows no {@code \d} or {@code \w}, but whoever writes one means the class. */
  private static String escape(String pair) {
    if (pair.equals("$")) {
      return "\\z";
    }
    return pair.matches("\\\\[^A-Za-z]|\\\\[dDsSwWb]") ? pair : pair.substring(1);
  }

  /** In brackets, a backslash is a character like any other, and classes are {@code [:digit:]}. */
  private static String members(String text) {
    return IN_BRACKETS
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group(1) == null
                        ? "\\" + found.group()
                        : "\\p{" + found.group(1).toUpperCase(Locale.ROOT) + found.group(2) + "}"));
  }
}
