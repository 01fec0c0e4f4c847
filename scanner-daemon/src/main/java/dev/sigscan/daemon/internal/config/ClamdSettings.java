package dev.sigscan.daemon.internal.config;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * How the daemon serves clamd's clients.
 *
 * @param tcp the address of the TCP listener, if there is one
 * @param encrypted the reply for content that is encrypted
 * @param overLimit the reply for content whose scan a limit cut short
 * @param otherwiseIncomplete the reply for content that is unread in part for any other reason
 * @param excludedPaths a path scan skips the paths in which one of these is found
 */
public record ClamdSettings(
    Optional<InetSocketAddress> tcp,
    Incomplete encrypted,
    Incomplete overLimit,
    Incomplete otherwiseIncomplete,
    List<Pattern> excludedPaths) {
  public static final ClamdSettings DEFAULTS =
      new ClamdSettings(
          Optional.empty(), Incomplete.ERROR, Incomplete.ERROR, Incomplete.ERROR, List.of());

  /** The last word of the reply for an incomplete scan. clamd's clients know no other words. */
  public enum Incomplete {
    ERROR,
    FOUND,
    OK
  }

  public ClamdSettings withTcp(InetSocketAddress address) {
    return new ClamdSettings(
        Optional.of(address), encrypted, overLimit, otherwiseIncomplete, excludedPaths);
  }

  public ClamdSettings withIncomplete(Incomplete reply) {
    return new ClamdSettings(tcp, reply, reply, reply, excludedPaths);
  }

  public ClamdSettings withEncrypted(Incomplete reply) {
    return new ClamdSettings(tcp, reply, overLimit, otherwiseIncomplete, excludedPaths);
  }

  public ClamdSettings withOverLimit(Incomplete reply) {
    return new ClamdSettings(tcp, encrypted, reply, otherwiseIncomplete, excludedPaths);
  }

  public ClamdSettings withExcludedPaths(List<Pattern> patterns) {
    return new ClamdSettings(tcp, encrypted, overLimit, otherwiseIncomplete, List.copyOf(patterns));
  }
}
