package dev.sigscan.daemon.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SafeTextTest {
  @Test
  void escapesWhatCouldForgeOrHideText() {
    assertThat(SafeText.of("a\nb\r\033[2J\u009b\u202e\u2028\\n"))
        .isEqualTo("a\\nb\\r\\u{1b}[2J\\u{9b}\\u{202e}\\u{2028}\\\\n");
  }

  @Test
  void keepsOrdinaryText() {
    assertThat(SafeText.of("naïve 文書 😀.txt".getBytes(UTF_8))).isEqualTo("naïve 文書 😀.txt");
  }

  @Test
  void showsStrayBytesInHex() {
    assertThat(SafeText.of(new byte[] {'a', -1, '\n', (byte) 0xc3})).isEqualTo("a\\xff\\n\\xc3");
  }
}
