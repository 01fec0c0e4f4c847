package dev.sigscan.daemon.internal.update;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.UpdateSettings;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.service.worker.Threads;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls the configured web address for a newer signature bundle, on request and on a schedule. */
final class Mirror {
  private static final Logger LOG = LoggerFactory.getLogger(Mirror.class);
  private static final Duration FIRST_RETRY = Duration.ofMinutes(1);
  private static final Duration LONGEST_RETRY = Duration.ofHours(1);

  private final URI address;
  private final Config config;
  private final BundleInstaller installer;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Threads.named("mirror"));
  private Map<String, String> conditions = Map.of();
  private InstallOutcome.Kind whileUnchanged = InstallOutcome.Kind.UP_TO_DATE;

  Mirror(URI address, Config config, BundleInstaller installer) {
    this.address = address;
    this.config = config;
    this.installer = installer;
  }

  String name() {
    return Download.name(address);
  }

  synchronized InstallOutcome poll(String who, BundleInstaller.Activation activation)
      throws IOException {
    try (Download download = Download.start(address, conditions, config)) {
      if (download == null) {
        return new InstallOutcome(whileUnchanged, installer.version());
      }
      InstallOutcome outcome = installer.install(download, who + " from " + name(), activation);
      // Not after a refusal: a 304 would then pass for being up to date.
      conditions = download.conditions();
      whileUnchanged =
          outcome.kind() == InstallOutcome.Kind.HELD_BACK
              ? outcome.kind()
              : InstallOutcome.Kind.UP_TO_DATE;
      return outcome;
    }
  }

  /** Makes the next poll check the mirror's bundle afresh, since the installed one has changed. */
  synchronized void forget() {
    conditions = Map.of();
  }

  void startPolling(BundleInstaller.Activation activation) {
    if (!config.get(UpdateSettings.INTERVAL).isZero()) {
      pollLater(Duration.ZERO, 0, activation);
    }
  }

  void close() {
    timer.shutdownNow();
  }

  /** The pause after this many failures in a row. */
  static Duration pause(Duration interval, int failures) {
    if (failures == 0) {
      return interval;
    }
    Duration doubled =
        Collections.min(List.of(interval, FIRST_RETRY))
            .multipliedBy(1L << Math.min(failures - 1, 30));
    return Collections.min(List.of(doubled, Collections.max(List.of(interval, LONGEST_RETRY))));
  }

  private void pollOnSchedule(int earlierFailures, BundleInstaller.Activation activation) {
    int failures = 0;
    try {
      InstallOutcome outcome = poll("the poller", activation);
      LOG.info(
          "Mirror {}: {}, at version {}", SafeText.of(name()), outcome.word(), outcome.version());
    } catch (IOException | RuntimeException | Error e) {
      // An Error too: polling must outlive a bundle that does not fit in memory.
      if (timer.isShutdown()) {
        return;
      }
      failures = earlierFailures + 1;
      String reason = e instanceof IOException io ? Problem.of(io).message() : e.toString();
      LOG.warn(
          "Mirror {}: {}; failure {} in a row, next try in about {} s",
          SafeText.of(name()),
          SafeText.of(reason),
          failures,
          pause(config.get(UpdateSettings.INTERVAL), failures).toSeconds());
    }
    pollLater(pause(config.get(UpdateSettings.INTERVAL), failures), failures, activation);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A poll logs its own failure.
  private void pollLater(Duration pause, int failures, BundleInstaller.Activation activation) {
    // Up to a tenth longer, so that replicas which started together drift apart.
    long millis =
        pause.toMillis() + ThreadLocalRandom.current().nextLong(pause.toMillis() / 10 + 1);
    try {
      timer.schedule(() -> pollOnSchedule(failures, activation), millis, TimeUnit.MILLISECONDS);
    } catch (RejectedExecutionException e) {
      LOG.debug("No further poll, because the daemon is stopping");
    }
  }
}
