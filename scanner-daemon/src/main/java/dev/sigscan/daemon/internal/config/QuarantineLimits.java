package dev.sigscan.daemon.internal.config;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * When the quarantine destroys items by itself.
 *
 * @param age how long an item is kept
 * @param size the most bytes of content in all items together
 */
public record QuarantineLimits(Optional<Duration> age, OptionalLong size) {
  public static final QuarantineLimits NONE =
      new QuarantineLimits(Optional.empty(), OptionalLong.empty());
}
