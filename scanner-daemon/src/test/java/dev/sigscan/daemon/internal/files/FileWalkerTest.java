package dev.sigscan.daemon.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.linux.Descriptors;
import dev.sigscan.daemon.internal.linux.Fifos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FileWalkerTest {
  @TempDir Path root;

  @Test
  void findsEveryFileOfARandomTreeOnce() throws IOException {
    Random random = new Random(2);
    List<Path> folders = new ArrayList<>(List.of(root));
    List<Path> files = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      Path parent = folders.get(Math.max(0, folders.size() - 1 - random.nextInt(6)));
      if (random.nextBoolean()) {
        folders.add(Files.createDirectory(parent.resolve("d" + i)));
      } else {
        files.add(Files.createFile(parent.resolve("f" + i)));
      }
    }

    assertThat(walk(root)).extracting(FoundFile::path).containsExactlyInAnyOrderElementsOf(files);
  }

  @Test
  void holdsFewDescriptorsInADeepTree() throws IOException {
    Path bottom = Files.createDirectories(root.resolve("d/".repeat(300)));
    Path file = Files.createFile(bottom.resolve("file"));

    try (FileWalker walker = new FileWalker(root)) {
      assertThat(walker.next().path()).isEqualTo(file);
      assertThat(Descriptors.below(root)).isBetween(1L, 32L);
    }
    assertThat(Descriptors.below(root)).isZero();
  }

  @Test
  void passesOverLinksAndFifosInsideAFolder() throws Exception {
    Path file = Files.createFile(root.resolve("file"));
    Files.createSymbolicLink(root.resolve("loop"), root);
    Files.createSymbolicLink(root.resolve("self"), Path.of("self"));
    Fifos.create(root.resolve("fifo"));

    try (FileWalker walker = new FileWalker(root)) {
      assertThat(walker).toIterable().containsExactly(new FoundFile(file, false, null));
      assertThat(walker.passedOver()).isEqualTo(3);
    }
  }

  @Test
  void followsANamedLinkToAFolder() throws IOException {
    Path real = Files.createDirectory(root.resolve("real"));
    Files.createFile(real.resolve("file"));
    Path link = Files.createSymbolicLink(root.resolve("link"), real);

    assertThat(walk(link)).extracting(FoundFile::path).containsExactly(link.resolve("file"));
  }

  @Test
  void returnsAFileThatVanishesWithItsFailure() throws IOException {
    Path a = Files.createFile(root.resolve("a"));
    Path b = Files.createFile(root.resolve("b"));

    try (FileWalker walker = new FileWalker(root)) {
      Files.delete(walker.next().path().equals(a) ? b : a);

      assertThat(walker.next().failure()).isInstanceOf(NoSuchFileException.class);
    }
  }

  private static List<FoundFile> walk(Path root) {
    List<FoundFile> found = new ArrayList<>();
    try (FileWalker walker = new FileWalker(root)) {
      walker.forEachRemaining(found::add);
    }
    return found;
  }
}
