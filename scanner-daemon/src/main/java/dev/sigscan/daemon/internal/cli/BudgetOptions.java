package dev.sigscan.daemon.internal.cli;

import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.config.Sizes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags that limit unpacking. */
final class BudgetOptions {
  @Option(
      names = "--max-depth",
      paramLabel = "N",
      description = "How deep containers may be nested.")
  private @Nullable Integer depth;

  @Option(names = "--max-members", paramLabel = "N", description = "The most members of one file.")
  private @Nullable Long members;

  @Option(
      names = "--max-expanded-size",
      paramLabel = "SIZE",
      description = "The most bytes that one file may expand to, such as 4G.")
  private @Nullable String expandedSize;

  @Option(
      names = "--max-unpack-seconds",
      paramLabel = "N",
      description = "How long to unpack one file.")
  private @Nullable Integer seconds;

  boolean isGiven() {
    return depth != null || members != null || expandedSize != null || seconds != null;
  }

  ScanOptions options(CommandSpec command) {
    ScanOptions options = ScanOptions.defaults();
    try {
      options = depth == null ? options : options.withMaxDepth(depth);
      options = members == null ? options : options.withMaxMembers(members);
      options = seconds == null ? options : options.withMaxTime(Duration.ofSeconds(seconds));
      return expandedSize == null
          ? options
          : options.withMaxExpandedBytes(
              Sizes.parse(expandedSize)
                  .orElseThrow(
                      () ->
                          new IllegalArgumentException(
                              "--max-expanded-size must be " + Sizes.EXPECTED)));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
  }
}
