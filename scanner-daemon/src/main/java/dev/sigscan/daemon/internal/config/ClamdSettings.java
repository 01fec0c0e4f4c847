package dev.sigscan.daemon.internal.config;

import dev.sigscan.internal.report.ProblemCode;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * How the daemon serves clamd's clients.
 *
 * @param tcp the address of the TCP listener, if there is one
 * @param excludedPaths a path scan skips the paths in which one of these is found
 */
public record ClamdSettings(
    Optional<InetSocketAddress> tcp,
    IncompletePolicy incomplete,
    SizeLimits sizeLimits,
    List<Pattern> excludedPaths) {
  public static final ClamdSettings DEFAULTS =
      new ClamdSettings(Optional.empty(), IncompletePolicy.DEFAULT, SizeLimits.NONE, List.of());

  public ClamdSettings withTcp(InetSocketAddress address) {
    return new ClamdSettings(Optional.of(address), incomplete, sizeLimits, excludedPaths);
  }

  public ClamdSettings withIncomplete(UnaryOperator<IncompletePolicy> change) {
    return new ClamdSettings(tcp, change.apply(incomplete), sizeLimits, excludedPaths);
  }

  public ClamdSettings withSizeLimits(SizeLimits limits) {
    return new ClamdSettings(tcp, incomplete, limits, excludedPaths);
  }

  public ClamdSettings withExcludedPaths(List<Pattern> patterns) {
    return new ClamdSettings(tcp, incomplete, sizeLimits, List.copyOf(patterns));
  }

  /** A large file is skipped only if that gets it no error. Scanning it serves better than that. */
  public boolean skipsLargeFiles() {
    return incomplete.replyFor(ProblemCode.FILE_SIZE_LIMIT.text()) != IncompletePolicy.Reply.ERROR
        || incomplete.alerts().contains(IncompletePolicy.AlertOn.EXCEEDS_MAX);
  }
}
