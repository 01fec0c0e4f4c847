package dev.sigscan.internal.regex;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class RegexMatcherTest {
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
