package dev.sigscan.daemon.internal.config.value;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A pattern for paths below a watched folder. The JDK's matcher will not do: it sees names through
 * the locale, and its {@code **} stops at a newline.
 */
public final class Glob {
  private static final String ANY_FOLDERS = "(?:.*/)?";

  private final String text;
  private final Pattern pattern;

  /** Throws {@link PatternSyntaxException} if a bracket or a range is wrong. */
  public Glob(String text) {
    this.text = text;
    String glob = text.replaceFirst("/+$", "");
    String start = glob.contains("/") ? "" : ANY_FOLDERS;
    String regex = start + translate(glob.replaceFirst("^\\.?/+", "")) + "(?:/.*)?";
    this.pattern = Pattern.compile(regex, Pattern.DOTALL);
  }

  /** Whether it matches this relative path, or a folder on the way to it. */
  public boolean covers(String relativePath) {
    return pattern.matcher(relativePath).matches();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Glob glob && text.equals(glob.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }

  private static String translate(String glob) {
    Matcher tokens =
        Pattern.compile("\\*\\*/|\\*\\*+|\\[!?[^\\]]+]|\\\\.|.", Pattern.DOTALL).matcher(glob);
    StringBuilder regex = new StringBuilder();
    int openBraces = 0;
    while (tokens.find()) {
      String token = tokens.group();
      if (token.equals("{")) {
        openBraces++;
        regex.append("(?:");
      } else if (openBraces > 0 && token.equals("}")) {
        openBraces--;
        regex.append(')');
      } else {
        regex.append(openBraces > 0 && token.equals(",") ? "|" : translateToken(token));
      }
    }
    return regex.toString();
  }

  private static String translateToken(String token) {
    return switch (token.charAt(0)) {
      case '*' -> token.equals("*") ? "[^/]*" : token.endsWith("/") ? ANY_FOLDERS : ".*";
      case '?' -> "[^/]";
      case '[' -> "(?!/)" + translateSet(token);
      case '\\' -> Pattern.quote(token.length() > 1 ? token.substring(1) : token);
      default -> Pattern.quote(token);
    };
  }

  private static String translateSet(String set) {
    if (set.length() == 1) {
      throw new PatternSyntaxException("Unclosed [", set, 0);
    }
    return "[" + set.substring(1).replaceAll("[\\\\\\[&]", "\\\\$0").replaceFirst("^!", "^");
  }
}
