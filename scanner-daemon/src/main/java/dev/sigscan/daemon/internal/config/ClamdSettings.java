package dev.sigscan.daemon.internal.config;

import dev.sigscan.ProblemCode;
import dev.sigscan.daemon.internal.config.IncompletePolicy.Reply;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** The settings that say how the daemon serves clamd's clients. */
public record ClamdSettings(Config config) {
  public Optional<InetSocketAddress> tcp() {
    return config.get(ConfigKeys.TCP);
  }

  public IncompletePolicy incomplete() {
    return config.get(ConfigKeys.INCOMPLETE);
  }

  public ClamdSizeLimits sizeLimits() {
    return config.get(ConfigKeys.SIZE_LIMITS);
  }

  /** A path scan skips the paths in which one of these is found. */
  public List<Pattern> excludedPaths() {
    return config.get(ConfigKeys.EXCLUDED_PATHS);
  }

  public ClamdSettings withIncomplete(UnaryOperator<IncompletePolicy> change) {
    return new ClamdSettings(config.with(ConfigKeys.INCOMPLETE, change.apply(incomplete())));
  }

  public ClamdSettings withExcludedPaths(List<Pattern> patterns) {
    return new ClamdSettings(config.with(ConfigKeys.EXCLUDED_PATHS, List.copyOf(patterns)));
  }

  /** A large file is skipped only if that gets it no error. Scanning it serves better than that. */
  public boolean skipsLargeFiles() {
    return incomplete().replyFor(ProblemCode.FILE_SIZE_LIMIT.text()) != Reply.ERROR
        || incomplete().alerts().contains(IncompletePolicy.AlertOn.EXCEEDS_MAX);
  }
}
