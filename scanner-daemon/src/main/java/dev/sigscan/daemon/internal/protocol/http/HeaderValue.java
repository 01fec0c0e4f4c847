package dev.sigscan.daemon.internal.protocol.http;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A header such as {@code form-data; name="a"}. Each char stands for one byte. */
record HeaderValue(String text) {
  private static final Pattern PARAMETER =
      Pattern.compile(";\\s*+([^=;\\s]++)\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^;]*+))");

  /** What comes before the parameters, in lower case. */
  String kind() {
    return text.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
  }

  /** Every value of a parameter. */
  List<String> parameter(String name) {
    return PARAMETER
        .matcher(text)
        .results()
        .filter(found -> found.group(1).equalsIgnoreCase(name))
        .map(found -> found.group(2) == null ? found.group(3).strip() : unescape(found.group(2)))
        .toList();
  }

  /** Other backslashes stay: browsers send those of a Windows path unescaped. */
  private static String unescape(String quoted) {
    return quoted.replaceAll("\\\\([\"\\\\])", "$1");
  }
}
