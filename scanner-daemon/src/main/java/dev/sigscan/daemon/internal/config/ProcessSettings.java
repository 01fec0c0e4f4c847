package dev.sigscan.daemon.internal.config;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a {@code clamd.conf} says about the daemon's process.
 *
 * @param user who a daemon that was started as root becomes
 * @param temporaryFolder where large streams and members are spooled, if not in the state folder
 * @param virusEvent a shell command to run for each hit
 * @param maxFeedDays the daemon does not start with a feed that is older
 */
public record ProcessSettings(
    Optional<String> user,
    Optional<Path> pidFile,
    Optional<Path> temporaryFolder,
    Optional<String> virusEvent,
    OptionalInt maxFeedDays,
    boolean foreground,
    LogSettings log) {
  public static final ProcessSettings NONE =
      new ProcessSettings(
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          OptionalInt.empty(),
          false,
          LogSettings.NONE);
}
