package dev.sigscan.daemon.internal.config;

/**
 * What clients may ask of the daemon.
 *
 * @param streamSize the most bytes that one request may send to be scanned
 */
public record Limits(long streamSize) {
  public static final Limits DEFAULTS = new Limits(4L << 30);
}
