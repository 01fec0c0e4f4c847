package dev.sigscan.daemon.internal.cli;

import dev.sigscan.DatabaseException;
import dev.sigscan.daemon.internal.config.ActionSettings;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigException;
import dev.sigscan.daemon.internal.config.ConfigFile;
import dev.sigscan.daemon.internal.config.ServiceFlags;
import dev.sigscan.daemon.internal.config.WatchedFolder;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.lifecycle.DaemonProcess;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sigscan daemon}. */
@Command(name = "daemon", description = "Serves scans on a socket, and watches folders.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DaemonCommand implements Callable<Integer> {
  private static final String MAIL_WARNING =
      "Content that cannot be read in full, such as an encrypted ZIP or PGP mail, is answered with"
          + " ERROR. Exim and clamav-milter then defer such mail for ever, and rspamd and amavis pass"
          + " it. To answer as clamd does and apply MaxFileSize, give --incomplete clamd. To keep"
          + " this and end the warning, give --incomplete error";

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

  @Mixin private ServiceFlags flags;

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
      throws ConfigException, IOException, DatabaseException, InterruptedException {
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

  private int serve() throws ConfigException, IOException, DatabaseException, InterruptedException {
    DaemonProcess process = new DaemonProcess(false);
    Config.Builder builder = Config.builder();
    List<String> warnings = new ArrayList<>();
    if (configFile != null) {
      warnings.addAll(ConfigFile.read(configFile, builder));
    }
    Config config = withFlags(builder);
    if (builder.isFromClamdConf() && config.clamd().incomplete().choice().isEmpty()) {
      warnings.add(MAIL_WARNING);
    }
    return process.serve(config, warnings, () -> {}) ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private Config withFlags(Config.Builder config) throws ConfigException, IOException {
    flags.applyTo(config);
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
    if (tcp != null) {
      InetSocketAddress address = ServiceFlags.address("--tcp", tcp);
      config.clamd(settings -> settings.withTcp(address));
    }
    if (threads != null) {
      if (threads < 1 || threads > Config.MAX_THREADS) {
        throw new ConfigException("--threads must be from 1 to " + Config.MAX_THREADS);
      }
      config.threads(threads);
    }
    return config.build();
  }
}
