package dev.sigscan.daemon.internal.lifecycle;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.socket.UnixDatagrams;
import dev.sigscan.daemon.internal.service.worker.Threads;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells systemd how the daemon is doing, as in sd_notify(3). Silent without NOTIFY_SOCKET. */
public final class SystemdNotifier {
  private static final Logger LOG = LoggerFactory.getLogger(SystemdNotifier.class);

  /** More than the usual two, so that one failed check does not end the daemon. */
  private static final int CHECKS_PER_TIMEOUT = 4;

  private final Map<String, String> environment;
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(Threads.named("watchdog"));
  private int reloads;
  private boolean stopping;

  public SystemdNotifier(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Announces readiness, and from now on feeds the watchdog while {@code fault} finds nothing. */
  @SuppressWarnings("FutureReturnValueIgnored") // If the task dies, the watchdog fires.
  public void ready(Supplier<Optional<String>> fault) {
    send("READY=1");
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    String self = String.valueOf(ProcessHandle.current().pid());
    if (micros.matches("[1-9]\\d{3,17}")
        && environment.getOrDefault("WATCHDOG_PID", self).equals(self)) {
      watchdog.scheduleWithFixedDelay(
          () -> report(fault.get()),
          0,
          Long.parseLong(micros) / CHECKS_PER_TIMEOUT,
          TimeUnit.MICROSECONDS);
    }
  }

  /** Runs a reload between two announcements. The old database serves on if it fails. */
  @SuppressWarnings("FutureReturnValueIgnored") // A reload reports its own outcome.
  public synchronized void reload(Supplier<CompletableFuture<?>> reload) {
    if (!stopping) {
      reloads++;
      // On Linux, nanoTime is CLOCK_MONOTONIC.
      send("RELOADING=1\nMONOTONIC_USEC=" + TimeUnit.NANOSECONDS.toMicros(System.nanoTime()));
      reload.get().whenCompleteAsync((loaded, failure) -> reloaded());
    }
  }

  public synchronized void stopping() {
    stopping = true;
    watchdog.shutdown();
    send("STOPPING=1");
  }

  private synchronized void reloaded() {
    reloads--;
    if (reloads == 0 && !stopping) {
      send("READY=1");
    }
  }

  private void report(Optional<String> fault) {
    fault.ifPresentOrElse(
        reason -> LOG.warn("Not feeding the watchdog: {}", reason), () -> send("WATCHDOG=1"));
  }

  private void send(String message) {
    String address = environment.getOrDefault("NOTIFY_SOCKET", "");
    if (!address.isEmpty()) {
      try {
        UnixDatagrams.send(address, message);
      } catch (IOException e) {
        LOG.warn(
            "Cannot notify the service manager at {}: {}", SafeText.of(address), e.getMessage());
      }
    }
  }
}
