package dev.sigscan.daemon.internal.watch;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.WatchedFolder;
import dev.sigscan.daemon.internal.config.value.Glob;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.linux.RareCalls;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class NothingMissedTest {
  private static final Duration NEVER = Duration.ofHours(1);

  /** Polling would make up for an event that was handled wrongly. */
  private static final WatchTuning EVENTS_ONLY =
      new WatchTuning(Duration.ofMillis(30), NEVER, NEVER, NEVER, 1000, 0, 1000, folder -> false);

  @TempDir Path home;
  private Config config;
  private Path root;

  @BeforeEach
  void configure() throws IOException {
    config = TestDaemon.config(home, unchanged -> {});
    root = home.resolve("watched");
  }

  /** {@code -Dsigscan.watch.seeds=N} runs more of them. */
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("sigscan.watch.seeds", 5));
  }

  /** The seeds take turns: plenty of room, three watches, none, room for two files, no polling. */
  @ParameterizedTest
  @MethodSource("seeds")
  void randomOperationsEndWithAReportOnTheFinalContentOfEveryFile(int seed) throws Exception {
    boolean polls = seed % 5 != 4;
    int watches = List.of(1000, 3, 0, 1000, 1000).get(seed % 5);
    WatchTuning tuning =
        polls ? TestWatcher.quick(seed % 5 == 3 ? 2 : 1000, watches, folder -> false) : EVENTS_ONLY;
    Config forgetful = TestDaemon.config(home, to -> to.set(ConfigKeys.CACHE, false));
    try (RandomOperations operations =
        new RandomOperations(seed, root, home.resolve("outside"), polls)) {
      operations.run(20);
      try (TestWatcher test = new TestWatcher(forgetful, tuning)) {
        for (int round = 0; round < 2; round++) {
          operations.run(100);
          test.expectReportsOnAllIn(root);
          operations.writeToOpenFiles();
          operations.writeInEachFolder();
          test.expectReportsOnAllIn(root);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void randomOperationsAcrossRestartsEndWithExactlyTheInfectedFilesReported(int seed)
      throws Exception {
    int watches = List.of(1000, 3, 0, 1000).get(seed % 4);
    WatchTuning tuning = TestWatcher.quick(seed % 4 == 3 ? 2 : 1000, watches, folder -> false);
    try (RandomOperations operations =
        new RandomOperations(~seed, root, home.resolve("outside"), true)) {
      for (int run = 0; run < 3; run++) {
        operations.run(15);
        try (TestWatcher watcher = new TestWatcher(config, tuning)) {
          operations.run(60);
          // The middle run is stopped in the midst of its work.
          if (run != 1) {
            watcher.expect(markedFiles());
          }
        }
      }
    }
  }

  @Test
  void watchesBothFoldersAfterAnExchange() throws Exception {
    Path one = mark(root.resolve("a/sub/one")).getParent();
    Path other = mark(root.resolve("b/sub/other")).getParent();
    try (TestWatcher test = new TestWatcher(config, EVENTS_ONLY)) {
      RareCalls.exchange(one.getParent(), other.getParent());
      test.expect(markedFiles());
      mark(one.resolve("later"));
      mark(other.resolve("later"));
      test.expect(markedFiles());
      assertThat(test.watcher.status().coverage().watches()).isEqualTo(5);
    }
  }

  @Test
  void followsTwoRootsWhoseLinksAreExchanged() throws Exception {
    Path one = Files.createSymbolicLink(home.resolve("one"), root);
    Path other =
        Files.createSymbolicLink(home.resolve("other"), Files.createDirectory(home.resolve("b")));
    List<WatchedFolder> roots = List.of(new WatchedFolder(one), new WatchedFolder(other));
    try (TestWatcher test =
        new TestWatcher(
            TestDaemon.config(home, to -> to.set(ConfigKeys.WATCH, roots)), EVENTS_ONLY)) {
      Path first = mark(one.resolve("first"));
      test.expect(Set.of(first));
      RareCalls.exchange(one, other);
      test.expect(Set.of(other.resolve("first"), mark(one.resolve("second"))));
    }
  }

  /** With room for no file, none is polled as recent, and the walk alone finds the write. */
  @ParameterizedTest
  @ValueSource(ints = {1000, 0})
  void seesWritesToOpenFilesThatWereLinkedIn(int maxRecent) throws Exception {
    Path named = root.resolve("named");
    Path linked = root.resolve("linked");
    Path first = home.resolve("first");
    Duration pause = Duration.ofMillis(30);
    Duration walkPause = maxRecent == 0 ? pause : NEVER;
    WatchTuning tuning =
        new WatchTuning(pause, NEVER, pause, walkPause, 9, maxRecent, 9, folder -> false);
    try (TestWatcher test = new TestWatcher(config, tuning);
        FileChannel unnamed = RareCalls.linkUnnamedFile(root, named);
        OutputStream unlinked = Files.newOutputStream(first)) {
      Path second = Files.createLink(home.resolve("second"), first);
      Files.delete(first);
      Files.move(second, linked);
      test.expectReportsOnAllIn(root);
      unnamed.write(ByteBuffer.wrap(MARKER.getBytes(UTF_8)));
      unlinked.write(MARKER.getBytes(UTF_8));
      test.expect(Set.of(named, linked));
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
    WriteDebouncer files = new WriteDebouncer(WatchTuning.DEFAULTS);
    long minute = WatchTuning.DEFAULTS.longestWait().toNanos();
    for (long now = 0; now < minute; now += minute / 100) {
      files.touch(root, ScanPriority.WRITTEN, now);
      assertThat(files.takeDue(now)).isEmpty();
    }
    assertThat(files.takeDue(minute)).containsEntry(root, ScanPriority.OVERDUE);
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
          config.get(ConfigKeys.DATABASES).get(0).resolve("b.ndb"),
          TestDaemon.signature("B", "only later"));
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
    Config filtered =
        TestDaemon.config(
            home, to -> to.set(ConfigKeys.WATCH, folders).state(root.resolve("state")));
    mark(root.resolve("early.txt"));
    try (TestWatcher test = new TestWatcher(filtered, TestWatcher.quick())) {
      for (String name : List.of("a.txt", "skip/a.php", "x/skip/a.php", "state/a.php")) {
        mark(root.resolve(name));
      }
      test.expect(Set.of(mark(root.resolve("x/a.php")), mark(inner.resolve("a.txt"))));
    }
  }

  private Set<Path> markedFiles() throws IOException {
    Set<Path> marked = new HashSet<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path file :
          paths.filter(path -> Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)).toList()) {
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
