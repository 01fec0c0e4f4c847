package dev.sigscan.daemon.internal.config;

import java.time.Duration;

/**
 * What clients may ask of the daemon.
 *
 * @param streamSize the most bytes that one request may send to be scanned
 * @param connections the most connections at a time on each listener
 * @param spoolSize the most bytes that all streams together may hold on disk
 * @param idleTime how long the daemon waits for a client that neither sends nor reads
 */
public record Limits(long streamSize, int connections, long spoolSize, Duration idleTime) {
  public static final Limits DEFAULTS = new Limits(4L << 30);

  /** The defaults, but for the size of a stream. */
  public Limits(long streamSize) {
    this(streamSize, 1024, 16L << 30, Duration.ofMinutes(5));
  }

  public Limits withStreamSize(long bytes) {
    return new Limits(bytes, connections, spoolSize, idleTime);
  }

  public Limits withConnections(int count) {
    return new Limits(streamSize, count, spoolSize, idleTime);
  }

  public Limits withSpoolSize(long bytes) {
    return new Limits(streamSize, connections, bytes, idleTime);
  }

  public Limits withIdleTime(Duration time) {
    return new Limits(streamSize, connections, spoolSize, time);
  }
}
