package dev.sigscan.internal.regex;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rewrites the few things that PCRE spells differently from Joni's Perl syntax. */
final class JoniSyntax {
  private static final int MAX_NESTING = 250;
  private static final Pattern QUANTIFIER = Pattern.compile("([*+?]|\\{\\d+(?:,\\d*)?})([?+]?)");
  private static final Pattern NAMED = Pattern.compile("\\(\\?P([<=>])(\\w+)[>)]");
  private static final Pattern POSIX_CLASS = Pattern.compile("\\[:\\^?[a-z]+:]");
  private static final String HORIZONTAL_SPACE = "\\t \\xa0";
  private static final String VERTICAL_SPACE = "\\n-\\r\\x85";

  private static final Pattern PROPERTY = Pattern.compile("\\\\[pP]\\{(\\w\\w?)}");

  /** Unicode's general categories, by the numbers of {@link Character#getType}; 17 is unused. */
  private static final List<String> CATEGORIES =
      List.of(
          "Cn Lu Ll Lt Lm Lo Mn Me Mc Nd Nl No Zs Zl Zp Cc Cf - Co Cs Pd Ps Pe Pc Po Sm Sc Sk So Pi Pf"
              .split(" "));

  private final String source;
  private final String flags;
  private final StringBuilder out = new StringBuilder();
  private int at;
  private int depth;

  private JoniSyntax(String source, String flags) {
    this.source = source;
    this.flags = flags;
  }

  static String of(String source, String flags) {
    JoniSyntax spelling = new JoniSyntax(source, flags);
    while (spelling.at < source.length()) {
      spelling.token();
    }
    return spelling.out.toString();
  }

  private void token() {
    char next = source.charAt(at);
    if (next == '\\') {
      escape(false);
    } else if (next == '[') {
      characterClass();
    } else if (next == '(') {
      group();
    } else if (next == '$' && flags.contains("E") && !flags.contains("m")) {
      replace(1, "\\z");
    } else if (!(flags.contains("U") && flipGreed())) {
      depth -= next == ')' ? 1 : 0;
      copy(1);
    }
  }

  private boolean flipGreed() {
    Matcher quantifier = lookingAt(QUANTIFIER);
    if (quantifier != null) {
      String greed = quantifier.group(2);
      replace(
          quantifier.end() - at,
          quantifier.group(1) + (greed.isEmpty() ? "?" : greed.replace("?", "")));
    }
    return quantifier != null;
  }

  private void group() {
    Matcher named = source.startsWith("(?P", at) ? lookingAt(NAMED) : null;
    if (named != null && !named.group(1).equals("<")) {
      replace(
          named.end() - at, (named.group(1).equals("=") ? "\\k<" : "\\g<") + named.group(2) + ">");
      return;
    } else if (++depth > MAX_NESTING) {
      throw new IllegalArgumentException("groups may be nested " + MAX_NESTING + " deep at most");
    }
    if (named != null) {
      replace(3, "(?");
    } else {
      copy(source.startsWith("(?", at) ? 2 : 1);
    }
  }

  private void characterClass() {
    copy(source.startsWith("[^", at) ? 2 : 1);
    if (source.startsWith("]", at)) {
      replace(1, "\\]");
    }
    while (at < source.length() && source.charAt(at) != ']') {
      if (source.charAt(at) == '\\') {
        escape(true);
      } else if (source.charAt(at) != '[') {
        copy(1);
      } else if (lookingAt(POSIX_CLASS) != null) {
        copy(source.indexOf(']', at) + 1 - at);
      } else {
        replace(1, "\\[");
      }
    }
    copy(1);
  }

  private void escape(boolean inClass) {
    char letter = at + 1 < source.length() ? source.charAt(at + 1) : '\\';
    String members = Character.toLowerCase(letter) == 'h' ? HORIZONTAL_SPACE : VERTICAL_SPACE;
    if (letter == 'Q') {
      int end = source.indexOf("\\E", at);
      copy(end < 0 ? source.length() : end + 2 - at);
    } else if (source.startsWith("\\p{", at) || source.startsWith("\\P{", at)) {
      String property = source.substring(at, Math.max(at, source.indexOf('}', at)) + 1);
      replace(property.length(), inClass ? latin1(property) : "[" + latin1(property) + "]");
    } else if ((letter == 'b' || letter == 'B') && PcreExpression.isYara(flags)) {
      replace(2, (letter == 'b' ? "(?=" : "(?!") + yaraBoundary() + ")");
    } else if (letter == 'z' && PcreExpression.isYara(flags)) {
      // Only Joni's end of a line heeds that a range may end before its subject does.
      replace(2, "\\z(?m:$)");
    } else if (letter == 'h' || letter == 'v') {
      replace(2, inClass ? members : "[" + members + "]");
    } else if (!inClass && (letter == 'H' || letter == 'V')) {
      replace(2, "[^" + members + "]");
    } else if (!inClass && (letter == 'C' || letter == 'N')) {
      replace(2, letter == 'C' ? "(?s:.)" : "[^\\n]");
    } else {
      copy(2);
      // After a class such as \w, PCRE reads a hyphen as itself.
      if (inClass && "dDsSwW".indexOf(letter) >= 0 && source.startsWith("-", at)) {
        replace(1, "\\-");
      }
    }
  }

  /** As in yara, both ends of the content are boundaries, whatever stands next to them. */
  private String yaraBoundary() {
    boolean wide = flags.equals(PcreExpression.WIDE_YARA_STRING);
    return "(?<=W)(?!W)|(?<!W)(?=W)|(?<!A)|(?!A)"
        .replace("W", wide ? "[0-9A-Z_a-z]\\x00" : "[0-9A-Z_a-z]")
        .replace("!A)", "!" + "[\\x00-\\xff]".repeat(wide ? 2 : 1) + ")");
  }

  /** PCRE gives bytes the Unicode properties of the first 256 characters. */
  private static String latin1(String property) {
    Matcher name = PROPERTY.matcher(property);
    if (!name.matches() || CATEGORIES.stream().noneMatch(each -> each.startsWith(name.group(1)))) {
      throw new IllegalArgumentException(
          "\\p and \\P take a general category, such as {L} or {Lu}");
    }
    boolean wanted = property.charAt(1) == 'p';
    return IntStream.range(0, 256)
        .filter(
            value -> CATEGORIES.get(Character.getType(value)).startsWith(name.group(1)) == wanted)
        .mapToObj(value -> "\\x" + HexFormat.of().toHexDigits((byte) value))
        .collect(Collectors.joining());
  }

  private @Nullable Matcher lookingAt(Pattern pattern) {
    Matcher matcher = pattern.matcher(source).region(at, source.length());
    return matcher.lookingAt() ? matcher : null;
  }

  private void copy(int count) {
    int end = Math.min(source.length(), at + count);
    out.append(source, at, end);
    at = end;
  }

  private void replace(int count, String text) {
    out.append(text);
    at += count;
  }
}
