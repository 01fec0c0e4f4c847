package dev.sigscan.daemon.internal.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RawPathsTest {
  @Test
  void keepsEveryByteOfRandomPaths() {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      List<String> names = new ArrayList<>();
      for (int left = random.nextInt(3); left >= 0; left--) {
        byte[] name = new byte[1 + random.nextInt(5)];
        random.nextBytes(name);
        String text = new String(name, ISO_8859_1).replace('/', '%').replace('\0', '\n');
        names.add(random.nextInt(5) == 0 ? ".." : text);
      }
      String path = (random.nextBoolean() ? "/" : "") + String.join("/", names);
      byte[] bytes = path.getBytes(ISO_8859_1);

      assertThat(RawPaths.bytes(RawPaths.of(bytes))).isEqualTo(bytes);
    }
  }

  @Test
  void addsNoSlashToAFolder(@TempDir Path folder) throws IOException {
    Path made = Files.createDirectory(folder.resolve(RawPaths.of("é")));

    assertThat(RawPaths.text(made)).isEqualTo(folder + "/é");
  }

  @Test
  void refusesNul() {
    assertThatThrownBy(() -> RawPaths.of("é\0b")).isInstanceOf(InvalidPathException.class);
  }
}
