package dev.sigscan.daemon.internal.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Where signed bundles come from, and which are accepted.
 *
 * @param trustedKeys files of public keys, one of which must have signed a bundle
 * @param interval the time between polls of the mirror; zero to poll only on request
 * @param timeout how long one download may take
 * @param maxSize the most bytes that the files of a bundle may have together
 * @param knownGood files and folders that a bundle must find clean
 */
public record UpdateSettings(
    List<Path> trustedKeys,
    Optional<URI> mirror,
    Duration interval,
    Duration timeout,
    long maxSize,
    Optional<URI> proxy,
    List<Path> knownGood) {
  public static final UpdateSettings DEFAULTS =
      new UpdateSettings(
          List.of(),
          Optional.empty(),
          Duration.ofHours(1),
          Duration.ofMinutes(5),
          1L << 30,
          Optional.empty(),
          List.of());
}
