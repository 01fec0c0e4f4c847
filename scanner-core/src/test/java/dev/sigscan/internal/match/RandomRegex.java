package dev.sigscan.internal.match;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;

/** Random expressions in YARA's syntax, and texts in which they are likely to match. */
final class RandomRegex {
  private static final List<String> SINGLES =
      List.of(
          "a", "b", "B", "ab", "ba", "abc", "-", "c-", " ", ".", "\\w", "\\W", "\\s", "\\n", "[ab]",
          "[^a]", "[a-c-]", "\\xe9");
  private static final List<String> QUANTIFIERS =
      List.of("*", "+", "?", "{2}", "{1,3}", "{,2}", "{2,}");
  private static final List<String> ASSERTIONS = List.of("\\b", "\\b", "\\B", "^", "$");
  private static final List<String> WORDS =
      List.of("a", "b", "B", "A", "ab", "ba", "abc", "-", "c-", " ", "\n", "_", "\u00e9");

  private final Random random;
  private final String greed;

  /** yara refuses to mix greedy and lazy quantifiers. */
  private RandomRegex(Random random) {
    this.random = random;
    greed = random.nextInt(4) == 0 ? "?" : "";
  }

  static String source(Random random) {
    return new RandomRegex(random).sequence(2, 5);
  }

  /** Plain and wide passages in turn. */
  static byte[] text(Random random, int passages) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < passages; i++) {
      boolean wide = random.nextInt(3) == 0;
      for (int words = random.nextInt(12); words > 0; words--) {
        String word = pick(random, WORDS);
        text.append(wide ? word.replaceAll("(?s).", "$0\0") : word);
      }
    }
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  private String sequence(int depth, int longest) {
    StringBuilder out = new StringBuilder();
    for (int parts = 1 + random.nextInt(longest); parts > 0; parts--) {
      int kind = random.nextInt(12);
      if (kind == 0) {
        out.append(pick(random, ASSERTIONS));
      } else if (kind < 3 && depth > 0) {
        out.append('(').append(sequence(depth - 1, 2));
        out.append(random.nextInt(4) > 0 ? "|" + sequence(depth - 1, 2) : "").append(')');
        // Endless repeats of groups could backtrack until the deadline.
        out.append(
            random.nextInt(3) == 0 ? pick(random, List.of("?", "{2}", "{1,3}")) + greed : "");
      } else {
        out.append(pick(random, SINGLES));
        out.append(random.nextInt(4) == 0 ? pick(random, QUANTIFIERS) + greed : "");
      }
    }
    return out.toString();
  }

  private static String pick(Random random, List<String> options) {
    return options.get(random.nextInt(options.size()));
  }
}
