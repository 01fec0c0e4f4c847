package dev.sigscan.daemon.internal.config.value;

import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers of bytes, with an optional unit that is a power of 1024. */
public final class Sizes {
  public static final String EXPECTED = "a size above zero, such as 500M or 4G";

  private static final Pattern SIZE = Pattern.compile("(\\d{1,18})\\s*(?:([kmgt])(?:i?b)?|b)?");

  private Sizes() {}

  /** Empty if the text is not {@link #EXPECTED}. */
  public static OptionalLong parse(String text) {
    Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
    if (size.matches()) {
      long number = Long.parseLong(size.group(1));
      int shift = size.group(2) == null ? 0 : 10 * ("kmgt".indexOf(size.group(2)) + 1);
      if (number > 0 && number <= Long.MAX_VALUE >> shift) {
        return OptionalLong.of(number << shift);
      }
    }
    return OptionalLong.empty();
  }
}
