package dev.sigscan.internal.authoring;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SuperstringAndFillerTest {
  private static final String ALPHABET = "\0\1\2";

  @Test
  void theSuperstringIsAsShortAsBruteForceFinds() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      List<String> words = words(random, 1 + random.nextInt(4), 2, 3);
      String found = new String(Superstring.shortest(bytes(words)), ISO_8859_1);
      assertThat(found).contains(words);
      assertThat(all(found.length() - 1, 2))
          .noneMatch(text -> words.stream().allMatch(text::contains));
    }
  }

  @Test
  void sixteenLongStringsAreChained() {
    byte[] whole = new byte[17_000];
    new Random(2).nextBytes(whole);
    List<byte[]> pieces = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      pieces.add(Arrays.copyOfRange(whole, 1000 * i, 1000 * i + 2000));
    }
    Collections.shuffle(pieces, new Random(3));
    assertThat(Superstring.shortest(pieces)).isEqualTo(whole);
  }

  @Test
  void theFillerIsTheFirstThatBruteForceFinds() throws IOException {
    Random random = new Random(4);
    int impossible = 0;
    for (int round = 0; round < 400; round++) {
      List<String> words = words(random, 1 + random.nextInt(9), 3, 3);
      int length = random.nextInt(7);
      Optional<String> expected =
          all(length, 3).filter(text -> words.stream().noneMatch(text::contains)).findFirst();
      List<byte[]> patterns = new ArrayList<>(bytes(words));
      IntStream.range(3, 256).forEach(other -> patterns.add(new byte[] {(byte) other}));
      Filler filler = new Filler(patterns);
      assertThat(filler.exists(length)).isEqualTo(expected.isPresent());
      if (expected.isPresent()) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        filler.write(length, out);
        assertThat(out.toString(ISO_8859_1)).isEqualTo(expected.get());
      } else {
        impossible++;
      }
    }
    assertThat(impossible).isPositive();
  }

  private static List<String> words(Random random, int count, int letters, int longest) {
    return Stream.generate(
            () ->
                random
                    .ints(1 + random.nextInt(longest), 0, letters)
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining()))
        .limit(count)
        .toList();
  }

  private static List<byte[]> bytes(List<String> words) {
    return words.stream().map(word -> word.getBytes(ISO_8859_1)).toList();
  }

  /** Every text of a length, in order. */
  private static Stream<String> all(int length, int letters) {
    return length == 0
        ? Stream.of("")
        : all(length - 1, letters)
            .flatMap(head -> ALPHABET.chars().limit(letters).mapToObj(last -> head + (char) last));
  }
}
