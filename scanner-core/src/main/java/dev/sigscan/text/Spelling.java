package dev.sigscan.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Suggests the word that somebody meant. */
public final class Spelling {
  private static final int LONGEST_WORD = 100;

  private Spelling() {}

  /** Returns "unknown WHAT 'word'", followed by the likely word or else by all known ones. */
  public static String unknown(String what, String word, Collection<String> known) {
    String advice =
        nearest(word, known)
            .map(meant -> "did you mean '" + meant + "'?")
            .orElseGet(() -> "expected one of: " + String.join(", ", new TreeSet<>(known)));
    return "unknown " + what + " '" + word + "'; " + advice;
  }

  /** The known word nearest to {@code word}, if any is near enough to be a slip. */
  public static Optional<String> nearest(String word, Collection<String> known) {
    if (word.length() > LONGEST_WORD) {
      return Optional.empty();
    }
    return known.stream()
        .sorted()
        .min(Comparator.comparingInt(candidate -> distance(word, candidate)))
        .filter(best -> distance(word, best) <= Math.max(2, best.length() / 3));
  }

  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
