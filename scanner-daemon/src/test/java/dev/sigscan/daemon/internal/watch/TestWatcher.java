package dev.sigscan.daemon.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.action.Actions;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.seen.SeenFiles;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.EventBus;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.ServiceStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A watcher with short pauses, which keeps the last verdict on each path. */
final class TestWatcher implements AutoCloseable {
  final Map<Path, Verdict> verdicts = new ConcurrentHashMap<>();
  final ScanService service;
  final Watcher watcher;
  private final Map<Path, Long> sizes = new ConcurrentHashMap<>();
  private final SeenFiles seen;
  private final Actions actions;
  private final EventBus.Subscription events;
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();

  TestWatcher(Config config, WatchTuning tuning) throws Exception {
    Files.createDirectories(config.state());
    service = new ScanService(config);
    seen = SeenFiles.open(config, config.scanOptions());
    actions = Actions.open(config, service);
    events = service.events().subscribe(() -> {});
    watcher = new Watcher(config, service, seen, actions, failures::add, tuning);
    watcher.start();
  }

  static WatchTuning quick(int maxPending, int maxWatches, Predicate<Path> sendsNoEvents) {
    Duration pause = Duration.ofMillis(30);
    return new WatchTuning(
        pause,
        Duration.ofSeconds(1),
        pause,
        pause.multipliedBy(10),
        maxPending,
        maxPending,
        maxWatches,
        sendsNoEvents);
  }

  static WatchTuning quick() {
    return quick(1000, 1000, folder -> false);
  }

  /** The files that exist and were last reported as infected. */
  Set<Path> infected() {
    assertThat(failures).isEmpty();
    for (Event event; (event = events.poll()) != null; ) {
      if (event instanceof Event.Scanned scanned) {
        verdicts.put(scanned.file().path(), scanned.file().report().verdict());
        sizes.put(scanned.file().path(), scanned.file().report().size());
      }
    }
    return verdicts.keySet().stream()
        .filter(path -> verdicts.get(path) == Verdict.INFECTED && isFile(path))
        .collect(Collectors.toSet());
  }

  /** Waits until nothing is queued and exactly these files are infected. */
  void expect(Set<Path> files) throws InterruptedException {
    for (int i = 0; i < 3000 && !(isIdle() && infected().equals(files)); i++) {
      Thread.sleep(10);
    }
    assertThat(infected()).isEqualTo(files);
  }

  /** Waits until the last report on each file has the size and the verdict of its content. */
  void expectReportsOnAllIn(Path root) throws IOException, InterruptedException {
    Map<Path, String> wanted = new HashMap<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path file : paths.filter(this::isFile).toList()) {
        String text = Files.readString(file);
        Verdict verdict = text.contains(TestDaemon.MARKER) ? Verdict.INFECTED : Verdict.CLEAN;
        wanted.put(file, verdict + " " + text.length());
      }
    }
    for (int i = 0; i < 3000 && !(isIdle() && lastReports(wanted.keySet()).equals(wanted)); i++) {
      Thread.sleep(10);
    }
    assertThat(lastReports(wanted.keySet())).containsAllEntriesOf(wanted);
  }

  /** Whether it is a regular file, with no symbolic link between its root and it. */
  private boolean isFile(Path path) {
    List<Path> roots = watcher.status().folders();
    return Files.isRegularFile(path)
        && Stream.iterate(path, step -> step != null && !roots.contains(step), Path::getParent)
            .noneMatch(Files::isSymbolicLink);
  }

  private Map<Path, String> lastReports(Set<Path> files) {
    infected();
    return files.stream()
        .collect(
            Collectors.toMap(file -> file, file -> verdicts.get(file) + " " + sizes.get(file)));
  }

  private boolean isIdle() {
    ServiceStatus.Watching status = watcher.status();
    return status.backlog() + status.pending() == 0;
  }

  @Override
  public void close() {
    watcher.close();
    service.close();
    actions.close();
    seen.close();
    assertThat(failures).isEmpty();
  }
}
