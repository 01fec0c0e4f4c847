package dev.sigscan.daemon.internal.watch;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.Glob;
import dev.sigscan.daemon.internal.config.WatchedFolder;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class NothingMissedTest {
  @TempDir Path home;
  private Config config;
  private Path root;

  @BeforeEach
  void configure() throws IOException {
    config = TestDaemon.config(home, unchanged -> {});
    root = home.resolve("watched");
  }

  /** The seeds take turns: plenty of room, three watches, none, and room for two files. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void randomOperationsEndWithExactlyTheInfectedFilesReported(int seed) throws Exception {
    Random random = new Random(seed);
    int watches = List.of(1000, 3, 0, 1000).get(seed % 4);
    Tuning tuning = TestWatcher.quick(seed % 4 == 3 ? 2 : 1000, watches, folder -> false);
    for (int run = 0; run < 3; run++) {
      operate(random, 15);
      try (TestWatcher watcher = new TestWatcher(config, tuning)) {
        operate(random, 60);
        // The middle run is stopped in the midst of its work.
        if (run != 1) {
          watcher.expect(markedFiles());
        }
      }
    }
  }

  @Test
  void saysWhyItPollsAndWatchesAgainWhenThereIsRoom() throws Exception {
    Path first = Files.createDirectory(root.resolve("first"));
    try (TestWatcher test = new TestWatcher(config, TestWatcher.quick(9, 2, folder -> false))) {
      test.expect(Set.of(mark(root.resolve("second/file"))));
      assertThat(test.watcher.status().coverage().pollReasons().toString())
          .contains("fs.inotify.max_user_watches");
      Files.delete(first);
      TestDaemon.await(() -> test.watcher.status().coverage().polled() == 0);
    }
  }

  @Test
  void pollsAFileSystemThatSendsNoEvents() throws Exception {
    Path file = Files.writeString(root.resolve("file"), "clean");
    try (TestWatcher test = new TestWatcher(config, TestWatcher.quick(9, 9, folder -> true))) {
      test.expect(Set.of());
      // Like a write on the server, this brings the watched folder no event.
      Path elsewhere = Files.createLink(home.resolve("elsewhere"), file);
      Files.delete(mark(elsewhere));
      test.expect(Set.of(file));
      assertThat(test.watcher.status().coverage().polled()).isEqualTo(1);
    }
  }

  @Test
  void followsHardLinksToAndFromOutside() throws Exception {
    Path outside = Files.writeString(home.resolve("outside"), "clean");
    try (TestWatcher test = new TestWatcher(config, TestWatcher.quick())) {
      Path link = Files.createLink(root.resolve("link"), outside);
      TestDaemon.await(() -> test.infected().isEmpty() && test.verdicts.containsKey(link));
      mark(outside);
      test.expect(Set.of(link));
    }
  }

  @Test
  void scansAFileThatStaysOpen() throws Exception {
    Path file = root.resolve("log");
    try (TestWatcher test = new TestWatcher(config, TestWatcher.quick());
        OutputStream out = Files.newOutputStream(file)) {
      out.write('a');
      TestDaemon.await(() -> test.infected().isEmpty() && test.verdicts.containsKey(file));
      out.write(MARKER.getBytes(UTF_8));
      test.expect(Set.of(file));
    }
  }

  @Test
  void aFileThatNeverRestsBecomesOverdue() {
    RestlessFiles files = new RestlessFiles(Tuning.DEFAULTS);
    long minute = Tuning.DEFAULTS.longestWait().toNanos();
    for (long now = 0; now < minute; now += minute / 100) {
      files.touch(root, Urge.WRITTEN, now);
      assertThat(files.takeDue(now)).isEmpty();
    }
    assertThat(files.takeDue(minute)).containsEntry(root, Urge.OVERDUE);
  }

  @Test
  void findsAChangeBehindARunningScan() throws Exception {
    Path large = Files.write(home.resolve("large"), new byte[64 << 20]);
    try (TestWatcher test = new TestWatcher(config, TestWatcher.quick());
        FileChannel out = FileChannel.open(large, StandardOpenOption.WRITE)) {
      Path file = Files.move(large, root.resolve("large"));
      while (test.service.status().queue().busy() == 0 && test.verdicts.isEmpty()) {
        test.infected();
      }
      out.write(ByteBuffer.wrap(MARKER.getBytes(UTF_8)), 0);
      test.expect(Set.of(file));
    }
  }

  @Test
  void leavesUnchangedFilesAloneUntilTheDatabaseChanges() throws Exception {
    Path file = Files.writeString(root.resolve("file"), "known only later");
    try (TestWatcher test = new TestWatcher(config, TestWatcher.quick())) {
      TestDaemon.await(() -> test.infected().isEmpty() && test.verdicts.containsKey(file));
      test.expect(Set.of());
    }
    try (TestWatcher test = new TestWatcher(config, TestWatcher.quick())) {
      Files.readString(file);
      test.expect(Set.of());
      assertThat(test.verdicts).isEmpty();
      Files.writeString(
          config.databases().get(0).resolve("b.ndb"), TestDaemon.signature("B", "only later"));
      test.service.database().reload().join();
      test.expect(Set.of(file));
    }
  }

  @Test
  void obeysEachFoldersGlobsAndLeavesItsOwnStateOut() throws Exception {
    Path inner = Files.createDirectories(root.resolve("skip/inner"));
    List<WatchedFolder> folders =
        List.of(
            new WatchedFolder(root, List.of(new Glob("*.php")), List.of(new Glob("skip"))),
            new WatchedFolder(inner));
    Config filtered = TestDaemon.config(home, to -> to.watch(folders).state(root.resolve("state")));
    mark(root.resolve("early.txt"));
    try (TestWatcher test = new TestWatcher(filtered, TestWatcher.quick())) {
      for (String name : List.of("a.txt", "skip/a.php", "x/skip/a.php", "state/a.php")) {
        mark(root.resolve(name));
      }
      test.expect(Set.of(mark(root.resolve("x/a.php")), mark(inner.resolve("a.txt"))));
    }
  }

  private void operate(Random random, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      Path file = folder(random).resolve("f" + random.nextInt(3));
      Path other = folder(random).resolve("f" + random.nextInt(3));
      Path outside = home.resolve("outside" + random.nextInt(2));
      String text = random.nextBoolean() ? MARKER : "x".repeat(MARKER.length());
      Files.createDirectories(file.getParent());
      try {
        switch (random.nextInt(12)) {
          case 0 -> Files.delete(file);
          case 1 -> Files.move(file, other, StandardCopyOption.ATOMIC_MOVE);
          case 2 -> Files.createLink(file, other);
          case 3 -> Files.move(folder(random), folder(random));
          case 4 -> Files.move(folder(random), outside);
          case 5 -> Files.move(outside, folder(random).resolve("d" + random.nextInt(3)));
          case 6 -> Files.writeString(file, text, StandardOpenOption.APPEND);
          case 7 ->
              Files.move(
                  Files.writeString(file.resolveSibling("part"), text),
                  file,
                  StandardCopyOption.ATOMIC_MOVE);
          default -> Files.writeString(file, text);
        }
      } catch (FileSystemException impossibleJustNow) {
        // Such as a move of what is not there.
      }
      Files.createDirectories(root);
    }
  }

  private Path folder(Random random) {
    Path folder = root;
    for (int depth = (random.nextInt(9) + 3) / 4; depth > 0; depth--) {
      folder = folder.resolve("d" + random.nextInt(3));
    }
    return folder;
  }

  private Set<Path> markedFiles() throws IOException {
    Set<Path> marked = new HashSet<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        if (Files.readString(file).contains(MARKER)) {
          marked.add(file);
        }
      }
    }
    return marked;
  }

  private static Path mark(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, MARKER);
  }
}
