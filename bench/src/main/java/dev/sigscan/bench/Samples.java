package dev.sigscan.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Generated content for the JMH benchmarks. The same seed gives the same bytes. */
final class Samples {
  /** With this many bytes an operation, operations a second are MB a second. */
  static final int SIZE = 1_000_000;

  private static final String LETTERS_BY_FREQUENCY = "etaoinshrdlcumwfgypbvkjxqz";

  private final Random random;
  private final List<String> words;

  Samples(long seed) {
    random = new Random(seed);
    words = Stream.generate(this::newWord).limit(5000).toList();
  }

  byte[] text() {
    return repeat(() -> sentence() + (random.nextBoolean() ? " " : "\n  "));
  }

  byte[] html() {
    return repeat(this::element);
  }

  /** Like a program: small values are the most common, and there are runs of padding. */
  byte[] binary() {
    byte[] bytes = new byte[SIZE];
    for (int at = 0; at < SIZE; at += random.nextInt(200) == 0 ? random.nextInt(100) : 1) {
      bytes[at] = (byte) skewed(256);
    }
    return bytes;
  }

  private String element() {
    return switch (random.nextInt(8)) {
      case 0 -> "<!-- " + sentence() + " -->\n";
      case 1 -> "<script>var %s = f(\"%s\", 42);</script>\n".formatted(word(), sentence());
      case 2, 3 -> "<A HREF=\"/%s.html\">%s &amp; %s</A>\n".formatted(word(), word(), word());
      default -> "  <p class=\"%s\">%s</p>\n".formatted(word(), sentence());
    };
  }

  private String sentence() {
    String text = String.join(" ", Stream.generate(this::word).limit(3 + skewed(20)).toList());
    return Character.toUpperCase(text.charAt(0)) + text.substring(1) + ".";
  }

  private String word() {
    return words.get(skewed(words.size()));
  }

  private String newWord() {
    char[] letters = new char[2 + random.nextInt(9)];
    for (int i = 0; i < letters.length; i++) {
      letters[i] = LETTERS_BY_FREQUENCY.charAt(skewed(LETTERS_BY_FREQUENCY.length()));
    }
    return new String(letters);
  }

  /** Below the bound, and more often small than large. */
  private int skewed(int bound) {
    return random.nextInt(1 + random.nextInt(bound));
  }

  private static byte[] repeat(Supplier<String> pieces) {
    StringBuilder text = new StringBuilder();
    while (text.length() < SIZE) {
      text.append(pieces.get());
    }
    return Arrays.copyOf(text.toString().getBytes(US_ASCII), SIZE);
  }
}
