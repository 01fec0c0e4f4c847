package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.value.ConfigValue;
import java.time.Duration;

/**
 * The {@code limits} section of the settings, as far as it bounds what clients may ask of the
 * daemon.
 */
public record ClientLimits(long streamSize, int connections, long spoolSize, Duration idleTime) {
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

  public static final ClientLimits DEFAULTS = Config.DEFAULTS.limits();

  /** The defaults, but for the size of a stream. */
  public ClientLimits(long streamSize) {
    this(streamSize, DEFAULTS.connections, DEFAULTS.spoolSize, DEFAULTS.idleTime);
  }

  ClientLimits(Config config) {
    this(
        config.get(STREAM_SIZE),
        config.get(CONNECTIONS),
        config.get(SPOOL_SIZE),
        config.get(IDLE_TIME));
  }

  public ClientLimits withConnections(int count) {
    return new ClientLimits(streamSize, count, spoolSize, idleTime);
  }

  public ClientLimits withSpoolSize(long bytes) {
    return new ClientLimits(streamSize, connections, bytes, idleTime);
  }

  public ClientLimits withIdleTime(Duration time) {
    return new ClientLimits(streamSize, connections, spoolSize, time);
  }
}
