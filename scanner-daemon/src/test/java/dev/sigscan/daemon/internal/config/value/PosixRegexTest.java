package dev.sigscan.daemon.internal.config.value;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PosixRegexTest {
  @ParameterizedTest
  @CsvSource({
    "[[:xdigit:]]+$,/a/0f,/a/0g",
    "^[]a]$,],b",
    "^[\\.]$,\\,a",
    "^[a&&b]$,&,c",
    "^[^[]$,a,[",
    "a\\.\\q,a.q,abq"
  })
  void readsBracketsAsPosixDoes(String expression, String found, String missed) {
    assertThat(found).containsPattern(PosixRegex.compile(expression));
    assertThat(missed).doesNotContainPattern(PosixRegex.compile(expression));
  }

  @Test
  void aLineBreakDoesNotEndAName() {
    assertThat("/a/evil.log\n").doesNotContainPattern(PosixRegex.compile("\\.log$"));
  }
}
