package dev.sigscan.internal.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Memory that a thread uses again must never show the bytes of another content. */
class ReusedMemoryTest {
  private final Random random = new Random(1);

  @TempDir Path folder;

  @Test
  void filesThatAreReadInTurnKeepTheirBytes() throws IOException {
    byte[][] bytes = {noise(1_300_000), noise(70_000)};
    try (FileChannel first = open("a", bytes[0]);
        FileChannel second = open("b", bytes[1])) {
      Content[] files = {Content.of(first), Content.of(second)};
      for (int round = 0; round < 40; round++) {
        int which = random.nextInt(2);
        for (int at = 0; at < bytes[which].length; ) {
          int end = Math.min(bytes[which].length, at + random.nextInt(1 << random.nextInt(18)));
          assertArrayEquals(
              Arrays.copyOfRange(bytes[which], at, end), files[which].bytes(at, end - at));
          at = Math.max(0, end + random.nextInt(50_000) - 25_000);
        }
      }
    }
  }

  @Test
  void aFileThatIsCutShortFailsEachTime() throws IOException {
    try (FileChannel channel = open("a", noise(100_000))) {
      Content file = Content.of(channel);
      assertThat(file.bytes(0, 10)).hasSize(10);
      channel.truncate(50_000);
      assertThatThrownBy(() -> file.bytes(0, 60_000)).isInstanceOf(EOFException.class);
      assertThatThrownBy(() -> file.bytes(49_000, 2_000)).isInstanceOf(EOFException.class);
    }
  }

  @Test
  void openSpoolsShareNothing() throws IOException {
    for (int round = 0; round < 100; round++) {
      byte[] outer = noise(random.nextInt(40_000));
      try (Spool spool = new Spool(folder, 1 + random.nextInt(60_000)).recycling()) {
        spool.expect(random.nextInt(9_000));
        for (int at = 0, part; at < outer.length; at += part) {
          part = Math.min(outer.length - at, 1 + random.nextInt(9_000));
          spool.write(outer, at, part);
          try (Spool inner = new Spool(folder, 1 << 16).recycling()) {
            inner.write(noise(random.nextInt(20_000)));
          }
        }
        assertArrayEquals(outer, spool.content().bytes(0, outer.length + 1));
      }
    }
  }

  @Test
  void aClosedSpoolCannotBeReadAndReleasesItsArrayOnce() throws IOException {
    Spool spool = new Spool(folder, 1 << 16).recycling();
    spool.write(noise(100));
    Content content = spool.content();
    spool.close();
    spool.close();
    assertThatThrownBy(() -> content.bytes(0, 1)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(ScratchArrays.take(100)).isNotSameAs(ScratchArrays.take(100));
  }

  private FileChannel open(String name, byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve(name), bytes);
    return FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
  }

  private byte[] noise(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
