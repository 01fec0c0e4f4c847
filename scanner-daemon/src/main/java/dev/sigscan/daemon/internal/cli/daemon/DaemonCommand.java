package dev.sigscan.daemon.internal.cli.daemon;

import dev.sigscan.DatabaseException;
import dev.sigscan.daemon.internal.cli.options.LoadFlags;
import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.lifecycle.DaemonProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code sigscan daemon}: reads the configuration file and the flags, and runs the daemon. */
@Command(name = "daemon", description = "Serves scans on a socket, and watches folders.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DaemonCommand implements Callable<Integer> {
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

  @Mixin private LoadFlags loadFlags;
  @Mixin private final CommandSpec settingFlags = ConfigKeys.flags();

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
    if (builder.isFromClamdConf() && config.get(ConfigKeys.INCOMPLETE).choice().isEmpty()) {
      warnings.add(MAIL_WARNING);
    }
    return process.serve(config, warnings, () -> {}) ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private Config withFlags(Config.Builder config) throws ConfigException, IOException {
    ConfigKeys.readFlags(settingFlags, config);
    config.loadOptions(loadFlags::addTo);
    return config.build();
  }
}
