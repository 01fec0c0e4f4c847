package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.IncompletePolicy.Reply;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that {@code daemon} and {@code clamd} share: what a {@code clamd.conf} cannot say. */
public final class ServiceFlags {
  @Option(names = "--http", paramLabel = "HOST:PORT", description = "An address to serve HTTP on.")
  private @Nullable String http;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "The folder for the daemon's own files.")
  private @Nullable Path state;

  @Option(
      names = "--incomplete",
      paramLabel = "REPLY",
      description =
          "What clamd's clients hear of content not read in full: " + Reply.EXPECTED + ".")
  private @Nullable String incomplete;

  @Option(
      names = "--remote-folder",
      paramLabel = "DIR",
      description = "A folder in which clients on TCP may have paths scanned; repeatable.")
  private List<Path> remoteFolders = new ArrayList<>();

  /** For picocli, which sets the fields. */
  public ServiceFlags() {}

  public ServiceFlags(
      Optional<String> http, Path state, Optional<String> incomplete, List<Path> remoteFolders) {
    this.http = http.orElse(null);
    this.state = state;
    this.incomplete = incomplete.orElse(null);
    this.remoteFolders = remoteFolders;
  }

  public void applyTo(Config.Builder config) throws ConfigException {
    Optional.ofNullable(state).ifPresent(config::state);
    if (http != null) {
      InetSocketAddress address = address("--http", http);
      config.http(settings -> settings.withListen(address));
    }
    if (incomplete != null) {
      Reply reply =
          Reply.parse(incomplete)
              .orElseThrow(() -> new ConfigException("--incomplete must be " + Reply.EXPECTED));
      config.clamd(clamd -> clamd.withIncomplete(policy -> policy.withChoice(reply)));
    }
    if (!remoteFolders.isEmpty()) {
      List<Path> spellings = new ArrayList<>();
      for (Path folder : remoteFolders) {
        spellings.addAll(
            AccessSection.spellings(
                RawPaths.absolute(folder),
                reason ->
                    new ConfigException("--remote-folder " + RawPaths.text(folder) + reason)));
      }
      config.access(access -> access.withRemoteFolders(spellings));
    }
  }

  public static InetSocketAddress address(String flag, String text) throws ConfigException {
    return HostPort.parse(text)
        .orElseThrow(() -> new ConfigException(flag + " must be " + HostPort.EXPECTED));
  }
}
