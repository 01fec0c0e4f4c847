package dev.sigscan.daemon.internal.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The settings of the HTTP listener.
 *
 * @param listen where to listen; HTTP is off without it
 * @param drain how long a stopping daemon goes on accepting connections
 * @param grace how long open requests may go on after that
 */
public record HttpSettings(
    Optional<InetSocketAddress> listen,
    Optional<BearerToken> token,
    Optional<Tls> tls,
    Duration drain,
    Duration grace) {
  public static final HttpSettings DEFAULTS =
      new HttpSettings(
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Duration.ofSeconds(1),
          Duration.ofSeconds(20));

  /** PEM files: the certificate chain, and its private key. */
  public record Tls(Path certificate, Path key) {}

  public HttpSettings withListen(InetSocketAddress address) {
    return new HttpSettings(Optional.of(address), token, tls, drain, grace);
  }
}
