package dev.sigscan.daemon.internal.config.source;

import dev.sigscan.daemon.internal.config.AccessSettings;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.HttpSettings;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The flags of {@code sigscan daemon} that {@code sigscan clamd} has too: what a clamd.conf cannot
 * say.
 */
public record ClamdServiceFlags(
    Optional<String> http, Path state, Optional<String> incomplete, List<Path> remoteFolders) {
  public void applyTo(Config.Builder config) throws ConfigException {
    config.state(state);
    HttpSettings.LISTEN.applyFlag(http.orElse(null), config);
    ConfigKeys.INCOMPLETE.applyFlag(incomplete.orElse(null), config);
    if (!remoteFolders.isEmpty()) {
      AccessSettings.REMOTE_FOLDERS.applyFlag(remoteFolders.toArray(Path[]::new), config);
    }
  }
}
