package dev.sigscan.daemon.internal.lifecycle;

import dev.sigscan.DatabaseException;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.LogSettings;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.Account;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.Signal;
import dev.sigscan.daemon.internal.linux.socket.InheritedSocket;
import dev.sigscan.daemon.internal.log.ClamdLogs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon as a process: its signals, logs, user and exit status. */
public final class DaemonProcess {
  /** How long open requests may go on after SIGTERM. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private final boolean asClamd;

  /** Gives the way to reload, once the daemon runs. */
  private final CompletableFuture<Runnable> started = new CompletableFuture<>();

  private final CompletableFuture<Boolean> stoppedInOrder = new CompletableFuture<>();
  private volatile Runnable reopenLogs = () -> {};

  /**
   * Handles signals from now on.
   *
   * @param asClamd whether to log as clamd does, to take SIGHUP for the log alone, and to fail if
   *     the log or the pid file cannot be written
   */
  public DaemonProcess(boolean asClamd) {
    this.asClamd = asClamd;
    handleSignals();
  }

  /** Runs the daemon until it is told to stop, and returns true, or until it breaks down. */
  public boolean serve(Config config, List<String> warnings, Runnable onReady)
      throws IOException, DatabaseException, InterruptedException {
    // Not a constant, so that signals are handled before the logging library has started.
    Logger log = LoggerFactory.getLogger(DaemonProcess.class);
    List<InheritedSocket> inherited = InheritedSocket.takeAll(System.getenv());
    Optional<Account> user = PrivilegeDrop.wanted(config.process());
    ClamdLogs logs = openLogs(config.process().log(), user);
    if (logs.isInUse()) {
      LoggerFactory.getLogger(ClamdLogs.SCAN_LINES)
          .info("+++ Started at {}", ClamdLogs.CTIME.format(Instant.now()));
    }
    warnings.forEach(warning -> log.warn("{}", SafeText.of(warning)));
    // Before the pid file of a running daemon is replaced.
    Daemon.requireFreeSocket(config, inherited);
    Optional<PidFile> pidFile = config.process().pidFile().map(PidFile::new);
    if (pidFile.isPresent()) {
      attempt("write the pid file", pidFile.get().path(), pidFile.get()::write);
    }
    try {
      if (user.isPresent()) {
        PrivilegeDrop.to(user.get(), config);
        log.info(
            "Running as the user {}, who must be able to reach the signatures, socket and state",
            SafeText.of(user.get().name()));
        // A stale socket that root could probe may be closed to this user.
        Daemon.requireFreeSocket(config, inherited);
      }
      Daemon daemon =
          Daemon.start(
              config,
              inherited,
              logs.isInUse(),
              failure -> {
                log.error("The daemon cannot go on", failure);
                stoppedInOrder.complete(false);
              });
      return runUntilStopped(daemon, onReady);
    } catch (IOException | DatabaseException e) {
      if (!asClamd && logs.isInUse()) {
        LoggerFactory.getLogger(ClamdLogs.SCAN_LINES)
            .error("{}", SafeText.of(String.valueOf(e.getMessage())));
      }
      throw e;
    } finally {
      pidFile.ifPresent(PidFile::remove);
    }
  }

  private boolean runUntilStopped(Daemon daemon, Runnable onReady) {
    SystemdNotifier manager = new SystemdNotifier(System.getenv());
    manager.ready(daemon::fault);
    started.complete(() -> manager.reload(daemon::reload));
    daemon.onShutdownRequest(() -> stoppedInOrder.complete(true));
    onReady.run();
    boolean inOrder = stoppedInOrder.join();
    manager.stopping();
    LoggerFactory.getLogger(DaemonProcess.class).info("Stopping");
    daemon.stop(GRACE);
    LoggerFactory.getLogger(ClamdLogs.SCAN_LINES)
        .info("--- Stopped at {}", ClamdLogs.CTIME.format(Instant.now()));
    return inOrder;
  }

  private ClamdLogs openLogs(LogSettings settings, Optional<Account> user) throws IOException {
    ClamdLogs logs = new ClamdLogs(settings);
    if (asClamd) {
      logs.toConsole();
    }
    settings.syslogFacility().ifPresent(logs::toSyslog);
    if (settings.file().isPresent()) {
      Path file = settings.file().get();
      attempt("open the log file", file, () -> logs.toFile(file, user));
    }
    reopenLogs = logs::reopen;
    return logs;
  }

  private interface FileStep {
    void run() throws IOException;
  }

  /** A service of its own user can share clamd's configuration, but often not its files. */
  private void attempt(String what, Path file, FileStep step) throws IOException {
    try {
      step.run();
    } catch (IOException e) {
      String message = what + " " + RawPaths.text(file) + ": " + Problem.of(e).message();
      if (asClamd) {
        throw new IOException("cannot " + message, e);
      }
      LoggerFactory.getLogger(DaemonProcess.class).warn("Cannot {}", SafeText.of(message));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A reload reports its own outcome.
  private void handleSignals() {
    Runnable stop =
        () -> {
          stoppedInOrder.complete(true);
          // A start that is about to finish stops in order; a long load is not waited for.
          if (started.copy().completeOnTimeout(null, 1, TimeUnit.SECONDS).join() == null) {
            System.exit(0);
          }
        };
    Signal.TERM.handle(stop);
    Signal.INT.handle(stop);
    Signal.HUP.handle(
        () -> {
          reopenLogs.run();
          if (!asClamd) {
            started.thenAccept(Runnable::run);
          }
        });
    // HotSpot suspends threads with SIGUSR2, unless the launcher has given it another signal.
    if (System.getenv("_JAVA_SR_SIGNUM") != null) {
      Signal.USR2.handle(() -> started.thenAccept(Runnable::run));
    }
  }
}
