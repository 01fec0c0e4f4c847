package dev.sigscan.internal.content;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ByteSearchTest {
  @Test
  void findsWhatStringFinds() {
    String alphabet = "\0\1<=;\177\200\274\377abcdefgh";
    Random random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      byte[] bytes = new byte[random.nextInt(40)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) alphabet.charAt(random.nextInt(alphabet.length()));
      }
      char wanted = alphabet.charAt(random.nextInt(alphabet.length()));
      int to = random.nextInt(bytes.length + 1);
      int from = random.nextInt(to + 1);
      String text = new String(bytes, 0, to, ISO_8859_1);
      assertEquals(
          (text + wanted).indexOf(wanted, from), ByteSearch.indexOf(wanted, bytes, from, to));
    }
  }
}
