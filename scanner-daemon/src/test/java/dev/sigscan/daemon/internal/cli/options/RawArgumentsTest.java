package dev.sigscan.daemon.internal.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class RawArgumentsTest {
  @Test
  void restoresAnyBytes() {
    Random random = new Random(3);
    for (int round = 0; round < 5000; round++) {
      byte[] bytes = new byte[random.nextInt(12)];
      random.nextBytes(bytes);

      assertThat(RawArguments.encode(RawArguments.decode(bytes))).isEqualTo(bytes);
    }
  }

  @Test
  void doesNotMistakeHalfOfAPairForAnEscape() {
    String pair = Character.toString(0x1f480);

    assertThat(RawArguments.encode(pair)).isEqualTo(pair.getBytes(UTF_8));
  }
}
