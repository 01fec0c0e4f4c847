package dev.sigscan.text;

import java.util.Locale;

/** Words a count of things. */
public final class Plural {
  private Plural() {}

  /** "1 file" or "2 files", for a noun whose plural adds an s. */
  public static String of(long count, String noun) {
    return count + " " + inflect(count, noun);
  }

  /** The same with thousands set apart, as in "1,024 files". */
  public static String grouped(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s", count, inflect(count, noun));
  }

  private static String inflect(long count, String noun) {
    return count == 1 || count == -1 ? noun : noun + "s";
  }
}
