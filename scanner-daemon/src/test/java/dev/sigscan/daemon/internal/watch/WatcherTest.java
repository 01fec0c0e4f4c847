package dev.sigscan.daemon.internal.watch;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.action.Actions;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.WatchedFolder;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.seen.SeenFiles;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.EventBus;
import dev.sigscan.daemon.internal.service.ScanService;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class WatcherTest {
  @TempDir Path home;
  private TestDaemon daemon;
  private TestClient events;
  private Path root;

  @BeforeEach
  void start() throws Exception {
    Files.createDirectories(home.resolve("watched/old/deep"));
    daemon = new TestDaemon(home);
    events = daemon.connect().subscribed();
    root = daemon.watched;
  }

  @AfterEach
  void stop() throws IOException {
    events.close();
    daemon.close();
  }

  @Test
  void givesAWriterTimeToCloseItsFile() throws Exception {
    // An open file is scanned after a pause, which this makes longer than any run of the test.
    Duration never = Duration.ofHours(1);
    Config config = TestDaemon.config(home.resolve("second"), unchanged -> {});
    Path folder = config.get(ConfigKeys.WATCH).get(0).path();
    Path file = folder.resolve("slow\nname");
    try (TestWatcher patient =
        new TestWatcher(
            config, new WatchTuning(never, never, never, never, 1000, 1000, 1000, any -> false))) {
      Path first = mark(folder.resolve("first"));
      patient.expect(Set.of(first));
      Path other = folder.resolve("other");
      try (OutputStream out = Files.newOutputStream(file)) {
        out.write("start ".getBytes(UTF_8));
        mark(other);
        await(() -> patient.infected().contains(other));
        assertThat(patient.verdicts).doesNotContainKey(file);
        out.write(MARKER.getBytes(UTF_8));
      }
      patient.expect(Set.of(first, other, file));
    }
  }

  @Test
  void missesNothingInNewFolders() throws IOException {
    Set<Path> files = new HashSet<>();
    for (int i = 0; i < 200; i++) {
      files.add(mark(root.resolve(i + "/a/b/file")));
    }
    expectInfected(files);
  }

  @Test
  void followsTreesThatMoveInAroundAndOut() throws Exception {
    mark(home.resolve("outside/sub/file"));
    Files.move(home.resolve("outside"), root.resolve("in"));
    expectInfected(Set.of(root.resolve("in/sub/file")));
    Files.move(root.resolve("in"), root.resolve("old/renamed"));
    expectInfected(Set.of(mark(root.resolve("old/renamed/sub/second"))));
    expectInfected(Set.of(Files.move(mark(home.resolve("single")), root.resolve("single"))));

    Files.createDirectory(root.resolve("old-sibling"));
    Files.move(root.resolve("old"), home.resolve("gone"));
    expectInfected(Set.of(mark(root.resolve("old-sibling/file"))));
    try (TestClient client = daemon.connect()) {
      assertThat(client.status().at("/watcher/watches").asInt()).isEqualTo(2);
    }
  }

  @Test
  void reportsARootThatGoesAndWatchesItsSuccessor() throws IOException {
    Files.move(root, home.resolve("gone"));
    assertThat(events.reply().at("/problems/0/message").asText()).contains("not watched");
    expectInfected(Set.of(mark(root.resolve("file"))));
  }

  @Test
  void followsARootThatIsALinkToItsNewTarget() throws Exception {
    Path link =
        Files.createSymbolicLink(
            home.resolve("current"), Files.createDirectory(home.resolve("v1")));
    try (TestDaemon second =
            new TestDaemon(
                home.resolve("second"),
                config -> config.set(ConfigKeys.WATCH, List.of(new WatchedFolder(link))));
        TestClient client = second.connect().subscribed()) {
      Path next =
          Files.createSymbolicLink(home.resolve("next"), mark(home.resolve("v2/file")).getParent());
      Files.move(next, link, StandardCopyOption.ATOMIC_MOVE);
      assertThat(client.reply().get("path").asText()).isEqualTo(link + "/file");
    }
  }

  @Test
  void refusesAMissingFolder() {
    List<WatchedFolder> missing = List.of(new WatchedFolder(home.resolve("missing")));
    assertThatThrownBy(
            () ->
                new TestDaemon(
                    home.resolve("second"), config -> config.set(ConfigKeys.WATCH, missing)))
        .hasMessageContaining("cannot watch " + home.resolve("missing"));
  }

  @Test
  void scansEverythingAfterTheKernelDropsEvents() throws Exception {
    int queued =
        Integer.parseInt(
            Files.readAllLines(Path.of("/proc/sys/fs/inotify/max_queued_events")).get(0));
    assumeTrue(queued <= 100_000, "this machine's inotify queue is too long to fill");
    Config config = TestDaemon.config(home.resolve("second"), unchanged -> {});
    Path folder = config.get(ConfigKeys.WATCH).get(0).path();
    try (ScanService service = new ScanService(config)) {
      Files.createDirectories(config.state());
      CompletableFuture<Void> blocked = new CompletableFuture<>();
      CompletableFuture<Void> gate = new CompletableFuture<>();
      // The report on a lost root is published on the watcher's thread, which this holds up.
      EventBus.Subscription seen =
          service
              .events()
              .subscribe(
                  () -> {
                    blocked.complete(null);
                    gate.join();
                  });
      try (SeenFiles known = SeenFiles.open(config, config.scanOptions());
          Actions actions = Actions.open(config, service);
          Watcher watcher =
              new Watcher(
                  TestDaemon.config(home.resolve("second"), twoRoots(folder)),
                  service,
                  known,
                  actions,
                  gate::completeExceptionally)) {
        watcher.start();
        Files.delete(home.resolve("doomed"));
        blocked.join();
        for (int i = 0; i <= queued; i++) {
          Files.newOutputStream(folder.resolve("noise" + i % 2)).close();
        }
        Path missed = mark(folder.resolve("new/missed"));
        gate.complete(null);
        await(
            () ->
                seen.poll() instanceof Event.Scanned scanned
                    && scanned.file().path().equals(missed));
        assertThat(watcher.status().overflows()).isEqualTo(1);
      }
    }
  }

  private Consumer<Config.Builder> twoRoots(Path first) throws IOException {
    Path second = Files.createDirectory(home.resolve("doomed"));
    return config ->
        config.set(ConfigKeys.WATCH, List.of(new WatchedFolder(first), new WatchedFolder(second)));
  }

  private static Path mark(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, MARKER);
  }

  private void expectInfected(Set<Path> files) throws IOException {
    Set<Path> missing = new HashSet<>(files);
    while (!missing.isEmpty()) {
      JsonNode report = events.until(event -> event.path("verdict").asText().equals("infected"));
      assertThat(report.at("/hits/0/signature").asText()).isEqualTo("Test.Marker");
      missing.remove(Path.of(report.get("path").asText()));
    }
  }
}
