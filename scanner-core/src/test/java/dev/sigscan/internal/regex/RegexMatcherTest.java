package dev.sigscan.internal.regex;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class RegexMatcherTest {
  private static final List<String> SINGLES =
      List.of(
          "a b B ab - . \\w \\W \\s \\S \\d \\n \\x41 \\xe9 \\- ] } { {a} [ab] [^a] [^\\W_] []a] [^]a] [a-] [-a] [\\w-a] [A-b] [+--] [a-b-z] [[a] [a&&b] [[:alpha:]] \\h \\1 \\Qa.\\E \\0 \\x4"
              .split(" "));
  private static final List<String> ASSERTIONS =
      List.of("^ $ \\A \\z \\Z \\b \\B (?<=a) (?<!b) (?i) \\K".split(" "));
  private static final List<String> GROUPS =
      List.of("( ( (?: (?: (?> (?= (?! (?P<n> (?i:".split(" "));
  private static final List<String> QUANTIFIERS =
      List.of("* + ? *? +? ?? *+ ?+ {2} {2}? {0} {1,3} {1,3}? {1,2}+ {2,} {,2}".split(" "));

  @Test
  void theAutomatonSkipsNoMatchThatJoniFinds() throws Exception {
    Random random = new Random(1);
    int filtered = 0;
    for (int round = 0; round < 7000; round++) {
      PcreExpression expression =
          new PcreExpression(
              source(random, 2),
              pick(random, List.of("", "", "i", "s", "m", "ism", "U", "E", "x")));
      if (expression.fault().isPresent()) {
        continue;
      }
      byte[] text = new byte[2 + random.nextInt(random.nextBoolean() ? 20 : 200)];
      for (int i = 0; i < text.length; i++) {
        text[i] = (byte) "aaabbAB- \n1_]{}\u00e9\u00c9".charAt(random.nextInt(17));
      }
      int from = random.nextInt(2);
      int to = text.length - random.nextInt(2);
      long deadline = System.nanoTime() + TimeUnit.HOURS.toNanos(1);
      RegexMatcher search = new RegexMatcher(expression, text, from, to, true, true, deadline);
      JoniSearch plain = new JoniSearch(expression, text, from, to, true, true, deadline);
      String name = "/" + expression.source() + "/" + expression.flags() + " in round " + round;
      for (int at = from; at < to; ) {
        int expected = plain.attempt(at, to);
        assertThat(search.find(at, to)).as(name).isEqualTo(expected);
        if (expected < 0) {
          break;
        }
        assertThat(search.length()).as(name).isEqualTo(plain.length());
        at = expected + Math.max(1, plain.length());
        filtered += expression.hasAutomaton() ? 1 : 0;
      }
    }
    assertThat(filtered).isGreaterThan(5000);
  }

  @Test
  void classesHoldTheBytesThatJoniGivesThem() throws Exception {
    long deadline = System.nanoTime() + TimeUnit.HOURS.toNanos(1);
    for (String source :
        ". \\s \\S \\w \\W \\d \\D [^\\s] [^\\W] [^k] [@-\\xe0] [^Z-a] \\xe9 \\e \\a \\f"
            .split(" ", -1)) {
      for (String flags : List.of("", "is")) {
        PcreExpression expression = new PcreExpression(source, flags);
        Nfa nfa = Objects.requireNonNull(expression.nfa());
        for (int value = 0; value < 256; value++) {
          JoniSearch plain =
              new JoniSearch(expression, new byte[] {(byte) value}, 0, 1, true, true, deadline);
          assertThat(nfa.reads(0, value))
              .as("/%s/%s and %d", source, flags, value)
              .isEqualTo(plain.attempt(0, 0) == 0);
        }
      }
    }
  }

  private static String source(Random random, int depth) {
    StringBuilder out = new StringBuilder();
    for (int parts = 1 + random.nextInt(2 + depth); parts > 0; parts--) {
      int kind = random.nextInt(10);
      if (kind == 0) {
        out.append(pick(random, ASSERTIONS));
      } else if (kind < 3 && depth > 0) {
        out.append(pick(random, GROUPS)).append(source(random, depth - 1));
        out.append(random.nextBoolean() ? "|" + source(random, depth - 1) : "").append(')');
        out.append(pick(random, List.of("", "", "?", "{2}", "{1,2}?")));
      } else {
        out.append(pick(random, random.nextBoolean() ? SINGLES.subList(0, 7) : SINGLES));
        out.append(random.nextInt(3) == 0 ? pick(random, QUANTIFIERS) : "");
      }
    }
    return out.toString();
  }

  private static String pick(Random random, List<String> options) {
    return options.get(random.nextInt(options.size()));
  }

  @Test
  void aLongAttemptAtOneStartGetsItsTime() throws Exception {
    byte[] text = ("ab".repeat(50_000) + "c").getBytes(StandardCharsets.ISO_8859_1);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    RegexMatcher search =
        new RegexMatcher(
            new PcreExpression("(?:a|b)*c", ""), text, 0, text.length, true, true, deadline);

    assertThat(search.find(0, 0)).isZero();
    assertThat(search.length()).isEqualTo(text.length);
  }
}
