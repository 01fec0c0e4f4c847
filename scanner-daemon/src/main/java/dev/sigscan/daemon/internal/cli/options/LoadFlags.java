package dev.sigscan.daemon.internal.cli.options;

import dev.sigscan.LoadOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how signatures are loaded: {@code --pua} and {@code --define}. */
public final class LoadFlags {
  @Option(
      names = "--pua",
      description = "Load the signatures for potentially unwanted applications.")
  public boolean potentiallyUnwanted;

  @Mixin public final DefineFlag variables = new DefineFlag();

  public LoadOptions addTo(LoadOptions options) {
    return variables.addTo(potentiallyUnwanted ? options.withPotentiallyUnwanted(true) : options);
  }
}
