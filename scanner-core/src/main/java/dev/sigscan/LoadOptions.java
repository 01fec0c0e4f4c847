package dev.sigscan;

import org.jspecify.annotations.Nullable;

/** How signatures are loaded. Immutable: each {@code with} method returns a changed copy. */
public final class LoadOptions {
  private static final LoadOptions DEFAULTS = new LoadOptions(false);

  private final boolean potentiallyUnwanted;

  private LoadOptions(boolean potentiallyUnwanted) {
    this.potentiallyUnwanted = potentiallyUnwanted;
  }

  /** Leaves out the signatures for potentially unwanted applications. */
  public static LoadOptions defaults() {
    return DEFAULTS;
  }

  /** Whether to load the .ndu, .ldu, .hdu, .hsu, .mdu and .msu files, or only count their lines. */
  public LoadOptions withPotentiallyUnwanted(boolean load) {
    return new LoadOptions(load);
  }

  /** Whether the signatures for potentially unwanted applications are loaded. */
  public boolean potentiallyUnwanted() {
    return potentiallyUnwanted;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LoadOptions that && potentiallyUnwanted == that.potentiallyUnwanted;
  }

  @Override
  public int hashCode() {
    return Boolean.hashCode(potentiallyUnwanted);
  }
}
