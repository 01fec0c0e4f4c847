package dev.sigscan.daemon.internal.standin;

import dev.sigscan.DatabaseException;
import dev.sigscan.daemon.internal.config.AccessSettings;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.HttpSettings;
import dev.sigscan.daemon.internal.config.IncompletePolicy;
import dev.sigscan.daemon.internal.config.source.ClamdConfOptions;
import dev.sigscan.daemon.internal.config.source.ClamdConfTranslator;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.files.UserFolders;
import dev.sigscan.daemon.internal.lifecycle.DaemonProcess;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.protocol.clamd.ClamdStatusText;
import dev.sigscan.signatures.SignatureFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * {@code sigscan clamd}: runs the daemon with the flags and configuration file of ClamAV's clamd.
 */
final class ClamdCommand {
  private static final Map<String, String> PATH_FLAGS =
      Map.of("log", "LogFile", "pid", "PidFile", "datadir", "DatabaseDirectory");

  private ClamdCommand() {}

  static int run(ParsedFlags arguments, List<byte[]> words, Console console)
      throws ConfigException, IOException, DatabaseException, InterruptedException {
    ClamdConfOptions options = options(arguments);
    Config.Builder builder =
        Config.builder()
            .set(ConfigKeys.SOCKET_MODE, PosixFilePermissions.fromString("rw-rw-rw-"))
            .change(
                ConfigKeys.INCOMPLETE, policy -> policy.withChoice(IncompletePolicy.Reply.CLAMD));
    List<String> warnings = ClamdConfTranslator.apply(options, builder);
    ClamdConfTranslator.countAsClamd(options, builder);
    if (arguments.has("version")) {
      console.print(
          ClamdStatusText.version(SignatureFiles.feedVersion(List.of(options.databaseFolder()))));
      return 0;
    } else if (options.localSocket().isEmpty() && options.tcp().isEmpty()) {
      throw new ConfigException("Please define server type (local and/or TCP).");
    }
    boolean foreground =
        arguments.has("foreground")
            || (builder.process().foreground() && !arguments.isOff("foreground"));
    // Inherited sockets would not reach a second JVM.
    if (!foreground && !Daemonizer.isThisProcess() && System.getenv("LISTEN_FDS") == null) {
      return Daemonizer.start(words, console);
    }
    DaemonProcess process = new DaemonProcess(true);
    Config config = withOwnFlags(arguments, options, builder);
    takeName();
    try {
      return process.serve(
              config,
              warnings,
              Daemonizer.isThisProcess() ? () -> Daemonizer.announceReady(console) : () -> {})
          ? 0
          : 1;
    } catch (IOException | DatabaseException e) {
      LoggerFactory.getLogger(ClamdCommand.class)
          .error("{}", SafeText.of(String.valueOf(e.getMessage())));
      return 1;
    }
  }

  private static ClamdConfOptions options(ParsedFlags arguments) throws ConfigException {
    ClamdConfOptions options =
        ClamdConfOptions.read(
            arguments
                .path("config-file")
                .map(RawPaths::absolute)
                .orElse(ClamdConfOptions.DEFAULT_FILE));
    PATH_FLAGS.forEach(
        (flag, option) ->
            arguments
                .path(flag)
                .ifPresent(
                    path -> options.override(option, RawPaths.text(RawPaths.absolute(path)))));
    arguments
        .value("fail-if-cvd-older-than")
        .ifPresent(days -> options.override("FailIfCvdOlderThan", days));
    return options;
  }

  /** Adds the flags that {@code sigscan daemon} has too: what a clamd.conf cannot say. */
  private static Config withOwnFlags(
      ParsedFlags arguments, ClamdConfOptions options, Config.Builder builder)
      throws ConfigException, IOException {
    Optional<Path> chosen = arguments.path("state");
    Path state = chosen.isPresent() ? RawPaths.absolute(chosen.get()) : defaultState();
    builder.state(state);
    HttpSettings.LISTEN.applyFlag(arguments.value("http").orElse(null), builder);
    ConfigKeys.INCOMPLETE.applyFlag(arguments.value("incomplete").orElse(null), builder);
    Path[] remote =
        arguments.values("remote-folder").stream().map(ParsedFlags::toPath).toArray(Path[]::new);
    if (remote.length > 0) {
      AccessSettings.REMOTE_FOLDERS.applyFlag(remote, builder);
    }
    if (options.localSocket().isEmpty()) {
      // The daemon always has a Unix socket. With TCP alone, it is for admins.
      builder.socket(state.resolve("sigscan.sock"));
    }
    return builder.build();
  }

  /** Not that of {@code sigscan daemon}, which may run beside it and as another user. */
  private static Path defaultState() throws IOException {
    UserFolders user = UserFolders.current();
    Path state = user.state().resolveSibling("sigscan-clamd");
    Path existing = state;
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    // The home of Debian's user clamav is the folder of the signatures.
    boolean usable =
        existing != null
            && Files.isWritable(existing)
            && !state.startsWith(ClamdConfTranslator.DEFAULT_DATABASE);
    return usable ? state : user.daemonSocket().resolveSibling("clamd");
  }

  /** For scripts that use pidof or pkill. */
  private static void takeName() {
    try {
      Files.writeString(Path.of("/proc/self/comm"), "clamd");
    } catch (IOException readOnly) {
      // The process is then called java.
    }
  }
}
