package dev.sigscan.daemon.internal.seen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.h2.mvstore.MVStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class SeenStoreTest {
  private static final SeenRecord ENTRY =
      new SeenRecord(new FileStamp(1, 2, 3, 4, 5), 6, SeenRecord.CLEAN, SeenRecord.NEVER);
  private static final Path ODD = RawPaths.of(new byte[] {'/', 'a', '/', (byte) 0xff});

  @TempDir Path folder;

  /** Writes entries until it is killed. */
  public static void main(String[] arguments) {
    try (SeenStore store = new SeenStore(new SeenStoreFile(Path.of(arguments[0])), true)) {
      for (int i = 0; i < 50_000_000; i++) {
        store.put(Path.of("/a/" + i), ENTRY);
      }
    }
  }

  @Test
  void readsVersion1() throws IOException {
    try (InputStream fixture =
        new GZIPInputStream(getClass().getResourceAsStream("version-1.mv.gz"))) {
      Files.copy(fixture, file());
    }
    try (SeenStore store = open()) {
      assertThat(store.get(ODD)).contains(ENTRY);
    }
  }

  @Test
  @Timeout(60)
  void survivesAKill() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process writer =
        new ProcessBuilder(
                java,
                "-Xmx64m",
                "-cp",
                System.getProperty("java.class.path"),
                SeenStoreTest.class.getName(),
                file().toString())
            .start();
    try {
      while (writer.isAlive() && file().toFile().length() < 1 << 20) {
        Thread.sleep(10);
      }
    } finally {
      writer.destroyForcibly().waitFor();
    }
    try (SeenStore store = open()) {
      assertThat(store.get(Path.of("/a/0"))).contains(ENTRY);
    }
  }

  @Test
  void setsADamagedFileAside() throws IOException {
    Files.writeString(file(), "rubbish ".repeat(3000));
    try (SeenStore store = open()) {
      store.put(ODD, ENTRY);
    }
    assertThat(folder.resolve("seen.mv.damaged")).hasSize(24_000);
    try (SeenStore store = open()) {
      assertThat(store.get(ODD)).contains(ENTRY);
    }
  }

  @Test
  void damageAnywhereLosesEntriesButChangesNone() throws IOException {
    List<Path> paths = IntStream.range(0, 300).mapToObj(i -> Path.of("/a/" + i)).toList();
    try (SeenStore store = open()) {
      paths.forEach(path -> store.put(path, ENTRY));
    }
    byte[] whole = Files.readAllBytes(file());
    Random random = new Random(6);
    for (int round = 0; round < 100; round++) {
      byte[] damaged =
          round % 10 == 0 ? Arrays.copyOf(whole, random.nextInt(whole.length)) : whole.clone();
      for (int i = 0; i < 8; i++) {
        damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      }
      Files.write(file(), damaged);
      try (SeenStore store = open()) {
        assertThat(paths).allMatch(path -> store.get(path).orElse(ENTRY).equals(ENTRY));
        store.put(ODD, ENTRY);
        store.put(ODD, ENTRY);
        assertThat(store.get(ODD)).as("round %d", round).contains(ENTRY);
      }
    }
  }

  @Test
  void leavesALaterVersionAlone() throws IOException {
    try (MVStore later = MVStore.open(file().toString())) {
      later.setStoreVersion(SeenStoreFile.VERSION + 1);
    }
    byte[] before = Files.readAllBytes(file());
    try (SeenStore store = open()) {
      store.put(ODD, ENTRY);
      assertThat(store.get(ODD)).contains(ENTRY);
    }
    assertThat(file()).hasBinaryContent(before);
  }

  @Test
  void removesASubtreeAndNotItsNeighbours() {
    List<Path> inside = IntStream.range(0, 2500).mapToObj(i -> ODD.resolve("f" + i)).toList();
    List<Path> outside = List.of(Path.of("/a.b"), Path.of("/a0"), Path.of("/ab/c"));
    try (SeenStore store = open()) {
      Stream.concat(inside.stream(), outside.stream()).forEach(path -> store.put(path, ENTRY));
      store.removeIf(Path.of("/a"), path -> true);
      assertThat(inside).allMatch(path -> store.get(path).isEmpty());
      assertThat(outside).allMatch(path -> store.get(path).isPresent());
    }
  }

  private Path file() {
    return folder.resolve(SeenFiles.FILE_NAME);
  }

  private SeenStore open() {
    return new SeenStore(new SeenStoreFile(file()), true);
  }
}
