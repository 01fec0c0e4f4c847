package dev.sigscan.internal.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class EncodedRunFinderTest {
  @Test
  void findsWhatARegexFinds() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      int shortest = random.nextBoolean() ? 32 : 60;
      StringBuilder text = new StringBuilder();
      for (int runs = random.nextInt(20); runs >= 0; runs--) {
        text.append((char) random.nextInt(256));
        for (int left = random.nextInt(shortest + 20); left > 0; left--) {
          text.append("+/09AZaz".charAt(random.nextInt(8)));
        }
      }
      List<Long> expected =
          Pattern.compile("[A-Za-z0-9+/]{" + shortest + ",}")
              .matcher(text)
              .results()
              .map(match -> (long) match.start())
              .toList();
      List<Long> found = new ArrayList<>();
      Content content = Content.of(text.toString().getBytes(ISO_8859_1));
      EncodedRunFinder.search(content, 0, content.size(), shortest, found::add);
      assertEquals(expected, found, text::toString);
    }
  }
}
