package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.value.ConfigValue;
import java.time.Duration;

/**
 * The {@code limits} section of the settings, as far as it bounds what clients may ask of the
 * daemon.
 */
public final class ClientLimits {
  static final int MAX_NUMBER = 999_999_999;
  static final ConfigSection SECTION = new ConfigSection();

  /** The most bytes that one request may send to be scanned. */
  public static final ConfigKey<Long> STREAM_SIZE =
      SECTION.key("stream-size", ConfigValue::size, 4L << 30);

  /** The most bytes that all streams together may hold on disk. */
  public static final ConfigKey<Long> SPOOL_SIZE =
      SECTION.key("spool-size", ConfigValue::size, 16L << 30);

  /** The most connections at a time on each listener. */
  public static final ConfigKey<Integer> CONNECTIONS =
      SECTION.key("connections", value -> value.integer(1, MAX_NUMBER), 1024);

  /** How long the daemon waits for a client that neither sends nor reads. */
  public static final ConfigKey<Duration> IDLE_TIME =
      SECTION.key("idle-seconds", ConfigValue.seconds(1, MAX_NUMBER), Duration.ofMinutes(5));

  private ClientLimits() {}
}
