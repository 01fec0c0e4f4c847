package dev.sigscan.daemon.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.action.Actions;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.seen.SeenFiles;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.EventBus;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A watcher with short pauses, which keeps the last verdict on each path. */
final class TestWatcher implements AutoCloseable {
  final Map<Path, Verdict> verdicts = new ConcurrentHashMap<>();
  final ScanService service;
  final Watcher watcher;
  private final SeenFiles seen;
  private final Actions actions;
  private final EventBus.Subscription events;
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();

  TestWatcher(Config config, Tuning tuning) throws Exception {
    Files.createDirectories(config.state());
    service = new ScanService(config);
    seen = SeenFiles.open(config, config.scanOptions());
    actions = Actions.open(config, service);
    events = service.events().subscribe(() -> {});
    watcher = new Watcher(config, service, seen, actions, failures::add, tuning);
    watcher.start();
  }

  static Tuning quick(int maxPending, int maxWatches, Predicate<Path> sendsNoEvents) {
    Duration pause = Duration.ofMillis(30);
    return new Tuning(pause, Duration.ofSeconds(1), pause, maxPending, maxWatches, sendsNoEvents);
  }

  static Tuning quick() {
    return quick(1000, 1000, folder -> false);
  }

  /** The files that exist and were last reported as infected. */
  Set<Path> infected() {
    assertThat(failures).isEmpty();
    for (Event event; (event = events.poll()) != null; ) {
      if (event instanceof Event.Scanned scanned) {
        verdicts.put(scanned.file().path(), scanned.file().report().verdict());
      }
    }
    return verdicts.keySet().stream()
        .filter(path -> verdicts.get(path) == Verdict.INFECTED && Files.isRegularFile(path))
        .collect(Collectors.toSet());
  }

  /** Waits until nothing is queued and exactly these files are infected. */
  void expect(Set<Path> files) throws InterruptedException {
    for (int i = 0; i < 3000 && !(isIdle() && infected().equals(files)); i++) {
      Thread.sleep(10);
    }
    assertThat(infected()).isEqualTo(files);
  }

  private boolean isIdle() {
    Status.Watching status = watcher.status();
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
