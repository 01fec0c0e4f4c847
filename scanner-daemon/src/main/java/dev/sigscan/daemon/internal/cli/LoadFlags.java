package dev.sigscan.daemon.internal.cli;

import dev.sigscan.LoadOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how signatures are loaded: {@code --pua} and {@code --define}. */
final class LoadFlags {
  @Option(
      names = "--pua",
      description = "Load the signatures for potentially unwanted applications.")
  boolean potentiallyUnwanted;

  @Mixin final DefineOptions variables = new DefineOptions();

  LoadOptions addTo(LoadOptions options) {
    return variables.addTo(potentiallyUnwanted ? options.withPotentiallyUnwanted(true) : options);
  }
}
