package dev.sigscan.daemon.internal.cli;

import dev.sigscan.DatabaseException;
import dev.sigscan.daemon.internal.config.ActionSettings;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigException;
import dev.sigscan.daemon.internal.config.ConfigFile;
import dev.sigscan.daemon.internal.config.HostPort;
import dev.sigscan.daemon.internal.config.WatchedFolder;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.lifecycle.Daemon;
import dev.sigscan.daemon.internal.lifecycle.ServiceManager;
import dev.sigscan.daemon.internal.linux.InheritedSocket;
import dev.sigscan.daemon.internal.linux.Signal;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sigscan daemon}. */
@Command(name = "daemon", description = "Serves scans on a socket, and watches folders.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DaemonCommand implements Callable<Integer> {
  /** How long open requests may go on after SIGTERM. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML file or a clamd.conf; flags override it.")
  private @Nullable Path configFile;

  @Option(
      names = "--db",
      paramLabel = "PATH",
      description = "A signature file or folder; repeatable. Default: the starter set.")
  private List<Path> databases = new ArrayList<>();

  @Option(
      names = "--pua",
      description = "Load the signatures for potentially unwanted applications.")
  private boolean potentiallyUnwanted;

  @Mixin private DefineOptions variables;

  @Option(names = "--socket", paramLabel = "PATH", description = "The Unix socket to listen on.")
  private @Nullable Path socket;

  @Option(
      names = "--tcp",
      paramLabel = "HOST:PORT",
      description = "A TCP address to listen on too.")
  private @Nullable String tcp;

  @Option(names = "--http", paramLabel = "HOST:PORT", description = "An address to serve HTTP on.")
  private @Nullable String http;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "The folder for the daemon's own files.")
  private @Nullable Path state;

  @Option(
      names = "--watch",
      paramLabel = "DIR",
      description = "A folder whose new and changed files are scanned; repeatable.")
  private List<Path> watch = new ArrayList<>();

  @Option(
      names = "--no-cache",
      description = "Scan all watched files at each start, unchanged ones too.")
  private boolean noCache;

  @Option(names = "--quarantine", description = "Move infected files out of the watched folders.")
  private boolean quarantine;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Files scanned at a time. Default: the number of processors.")
  private @Nullable Integer threads;

  @Override
  public Integer call()
      throws ConfigException,
          IOException,
          DatabaseException,
          InterruptedException,
          ExecutionException {
    try {
      return serve();
    } catch (ConfigException | IOException | DatabaseException e) {
      if (!SystemJournal.isStandardError()) {
        throw e;
      }
      // The usual message has no priority, so "journalctl -p err" would miss it.
      LoggerFactory.getLogger(DaemonCommand.class)
          .error("Cannot start: {}", SafeText.of(String.valueOf(e.getMessage())));
      return ExitStatus.FAILED;
    }
  }

  private int serve()
      throws ConfigException,
          IOException,
          DatabaseException,
          InterruptedException,
          ExecutionException {
    CompletableFuture<Runnable> started = new CompletableFuture<>();
    CompletableFuture<Integer> exitStatus = new CompletableFuture<>();
    handleSignals(started, exitStatus);
    Config config = config();
    // Not a constant, so that the other commands do not pay for starting the logging library.
    Logger log = LoggerFactory.getLogger(DaemonCommand.class);
    Daemon daemon =
        Daemon.start(
            config,
            InheritedSocket.takeAll(System.getenv()),
            failure -> {
              log.error("The daemon cannot go on", failure);
              exitStatus.complete(ExitStatus.FAILED);
            });
    ServiceManager manager = new ServiceManager(System.getenv());
    manager.ready(daemon::fault);
    started.complete(() -> manager.reload(daemon::reload));
    daemon.onShutdownRequest(() -> exitStatus.complete(ExitStatus.OK));
    int status = exitStatus.get();
    manager.stopping();
    log.info("Stopping");
    daemon.stop(GRACE);
    return status;
  }

  private Config config() throws ConfigException, IOException {
    Config.Builder config = Config.builder();
    if (configFile != null) {
      List<String> ignored = ConfigFile.read(configFile, config);
      if (!ignored.isEmpty()) {
        LoggerFactory.getLogger(DaemonCommand.class)
            .warn("These clamd options are ignored: {}", SafeText.of(String.join(", ", ignored)));
      }
    }
    if (!databases.isEmpty()) {
      config.databases(databases);
    }
    if (potentiallyUnwanted) {
      config.potentiallyUnwanted(true);
    }
    config.loadOptions(variables::addTo);
    if (!watch.isEmpty()) {
      config.watch(watch.stream().map(WatchedFolder::new).toList());
    }
    if (noCache) {
      config.cache(false);
    }
    if (quarantine) {
      config.actions(ActionSettings::withQuarantine);
    }
    Optional.ofNullable(socket).ifPresent(config::socket);
    if (http != null) {
      InetSocketAddress address = address("--http", http);
      config.http(settings -> settings.withListen(address));
    }
    if (tcp != null) {
      InetSocketAddress address = address("--tcp", tcp);
      config.clamd(settings -> settings.withTcp(address));
    }
    Optional.ofNullable(state).ifPresent(config::state);
    if (threads != null) {
      if (threads < 1 || threads > Config.MAX_THREADS) {
        throw new ConfigException("--threads must be from 1 to " + Config.MAX_THREADS);
      }
      config.threads(threads);
    }
    return config.build();
  }

  private static InetSocketAddress address(String flag, String text) throws ConfigException {
    return HostPort.parse(text)
        .orElseThrow(() -> new ConfigException(flag + " must be " + HostPort.EXPECTED));
  }

  /** {@code started} gives the way to reload, once the daemon runs. */
  @SuppressWarnings("FutureReturnValueIgnored") // A reload reports its own outcome.
  private static void handleSignals(
      CompletableFuture<Runnable> started, CompletableFuture<Integer> exitStatus) {
    Runnable stop =
        () -> {
          exitStatus.complete(ExitStatus.OK);
          // A start that is about to finish stops in order; a long load is not waited for.
          if (started.copy().completeOnTimeout(null, 1, TimeUnit.SECONDS).join() == null) {
            System.exit(ExitStatus.OK);
          }
        };
    Signal.TERM.handle(stop);
    Signal.INT.handle(stop);
    Signal.HUP.handle(() -> started.thenAccept(Runnable::run));
  }
}
