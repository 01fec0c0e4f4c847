package dev.sigscan.daemon.internal.lifecycle;

import dev.sigscan.DatabaseException;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.action.Actions;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.HttpSettings;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.socket.InheritedSocket;
import dev.sigscan.daemon.internal.local.SignatureOperations;
import dev.sigscan.daemon.internal.log.VerdictLog;
import dev.sigscan.daemon.internal.protocol.SocketFile;
import dev.sigscan.daemon.internal.protocol.SocketServer;
import dev.sigscan.daemon.internal.protocol.clamd.ClamdDialect;
import dev.sigscan.daemon.internal.protocol.clamd.ClamdScanLog;
import dev.sigscan.daemon.internal.protocol.http.HttpServer;
import dev.sigscan.daemon.internal.protocol.json.JsonDialect;
import dev.sigscan.daemon.internal.seen.SeenFiles;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.ServiceStatus;
import dev.sigscan.daemon.internal.service.database.FeedAge;
import dev.sigscan.daemon.internal.service.worker.SingleTask;
import dev.sigscan.daemon.internal.service.worker.Threads;
import dev.sigscan.daemon.internal.service.worker.WorkerPool;
import dev.sigscan.daemon.internal.update.Updates;
import dev.sigscan.daemon.internal.watch.Watcher;
import dev.sigscan.text.Plural;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running daemon: the scan service, the listeners and the watcher, started and stopped in order.
 * It leaves signals and the exit status to its caller.
 */
public final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private final ScanService service;
  private final Actions actions;
  private final Updates updates;
  private final SocketServer server;
  private final LivenessCheck health;
  private @Nullable Watcher watcher;
  private @Nullable SeenFiles seen;
  private @Nullable HttpServer http;
  private final CompletableFuture<Boolean> shutdownAsked = new CompletableFuture<>();
  private @Nullable InetSocketAddress tcpAddress;

  private Daemon(ScanService service, Updates updates, Config config) throws IOException {
    this.updates = updates;
    this.service = service;
    try {
      this.actions = Actions.open(config, service);
    } catch (IOException e) {
      service.close();
      throw e;
    }
    service.observe(new VerdictLog());
    service.observe(actions);
    Map<String, AdminOperation> admin = new HashMap<>(SignatureOperations.of(config, service));
    admin.putAll(updates.operations(service.database()));
    this.server =
        new SocketServer(
            List.of(
                new JsonDialect(service, actions.quarantineAdmin(), admin),
                new ClamdDialect(service, () -> shutdownAsked.complete(true))),
            config);
    this.health =
        new LivenessCheck(
            server.thread(), probe -> service.submit(new SingleTask(probe)), WorkerPool::timeUsed);
  }

  /**
   * Loads the database, sets the watches and only then listens, so a client that can connect finds
   * the daemon ready.
   *
   * @param onFailure told if a part breaks down later; the caller should then stop the daemon
   */
  public static Daemon start(Config config, Consumer<Throwable> onFailure)
      throws IOException, DatabaseException, InterruptedException {
    requireFreeSocket(config, List.of());
    return start(config, List.of(), false, onFailure);
  }

  /**
   * Also serves inherited sockets. One that has a configured path or port takes its place. The
   * caller has passed {@link #requireFreeSocket}.
   *
   * @param clamdLog whether scans are logged in clamd's words too
   */
  static Daemon start(
      Config config,
      List<InheritedSocket> inherited,
      boolean clamdLog,
      Consumer<Throwable> onFailure)
      throws IOException, DatabaseException, InterruptedException {
    createStateFolder(config.state());
    if (!Files.isDirectory(config.spoolFolder()) || !Files.isWritable(config.spoolFolder())) {
      throw new IOException(
          "'TemporaryDirectory': cannot write to " + RawPaths.text(config.spoolFolder()));
    }
    CompletableFuture<Void> netty =
        CompletableFuture.runAsync(
            SocketServer::prepare, task -> Threads.named("prepare").newThread(task).start());
    Updates updates = Updates.open(config);
    ScanService service = new ScanService(config);
    // Two threads that initialise the same classes can deadlock.
    netty.join();
    Daemon daemon = new Daemon(service, updates, config);
    try {
      FeedAge.require(service.database().get().database(), config.process().maxFeedDays());
      if (clamdLog) {
        service.observe(
            new ClamdScanLog(ClamdVerdicts.of(service), config.process().log().clean()));
      }
      daemon.open(config, inherited, onFailure);
      return daemon;
    } catch (IOException | InterruptedException | RuntimeException e) {
      daemon.stop(Duration.ZERO);
      throw e;
    }
  }

  /** Starts a reload, whose outcome goes to the log, the status and the subscribers. */
  public CompletableFuture<?> reload() {
    return service.database().reload();
  }

  /** Why the daemon could not answer a scan, judged by its progress since the last call. */
  public Optional<String> fault() {
    return service.status().queue().fault().or(health::fault);
  }

  /** Runs the action, which must not block, once a client has asked the daemon to stop. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void onShutdownRequest(Runnable action) {
    shutdownAsked.thenRun(action);
  }

  /** Where the TCP listener is bound, if there is one. */
  public Optional<InetSocketAddress> tcpAddress() {
    return Optional.ofNullable(tcpAddress);
  }

  /** Gives open requests {@code grace} to finish, fails the rest, and releases everything. */
  public void stop(Duration grace) {
    updates.close();
    if (http != null) {
      http.beginStop();
    }
    if (watcher != null) {
      watcher.close();
    }
    server.stop(grace);
    if (http != null) {
      http.finishStop(!grace.isZero());
    }
    service.close();
    if (seen != null) {
      seen.close();
    }
    actions.close();
  }

  private void open(Config config, List<InheritedSocket> inherited, Consumer<Throwable> onFailure)
      throws IOException, InterruptedException {
    if (config.get(HttpSettings.LISTEN).isPresent()) {
      http = new HttpServer(service, config);
    }
    if (config.get(ConfigKeys.WATCH).isEmpty()) {
      service.markReady(() -> ServiceStatus.Watching.NOTHING);
    } else {
      seen = SeenFiles.open(config, service.defaultOptions());
      Watcher started = new Watcher(config, service, seen, actions, onFailure);
      watcher = started;
      started.start();
      service.markReady(started::status);
    }
    if (http != null) {
      http.listen();
    }
    listen(config, inherited);
    LOG.info(
        "Ready on {} with {}", SafeText.of(config.socket()), Plural.of(config.threads(), "worker"));
    updates.startPolling(service.database());
  }

  private void listen(Config config, List<InheritedSocket> inherited) throws IOException {
    for (InheritedSocket socket : inherited) {
      server.adopt(socket);
      LOG.info(
          "Listening on the inherited {}",
          socket.isUnix()
              ? socket.file().map(file -> SafeText.of(file)).orElse("abstract socket")
              : "TCP port " + socket.port());
    }
    Optional<InetSocketAddress> tcp =
        config
            .get(ConfigKeys.TCP)
            .filter(
                address ->
                    inherited.stream()
                        .noneMatch(
                            socket -> !socket.isUnix() && socket.port() == address.getPort()));
    if (tcp.isPresent()) {
      tcpAddress = server.listen(tcp.get());
      LOG.info("Listening on TCP {}", NetUtil.toSocketAddressString(tcpAddress));
    }
    if (bindsSocket(config, inherited)) {
      server.listen(config.socket(), config.get(ConfigKeys.SOCKET_MODE));
    }
  }

  /** Listening checks this too, but a long load should not come before the refusal. */
  static void requireFreeSocket(Config config, List<InheritedSocket> inherited) throws IOException {
    if (bindsSocket(config, inherited)) {
      SocketFile.requireFree(config.socket());
    }
  }

  private static boolean bindsSocket(Config config, List<InheritedSocket> inherited) {
    return inherited.stream().noneMatch(socket -> socket.isAt(config.socket()));
  }

  static void createStateFolder(Path state) throws IOException {
    String failure = "cannot use the state folder " + RawPaths.text(state) + ": ";
    try {
      if (!Files.isDirectory(state)) {
        Files.createDirectories(
            state,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      }
    } catch (IOException e) {
      String reason = Files.exists(state) ? "not a folder" : Problem.of(e).message();
      throw new IOException(failure + reason + "; choose another with --state", e);
    }
    if (!Files.isWritable(state)) {
      throw new IOException(failure + "not writable; choose another with --state");
    }
  }
}
