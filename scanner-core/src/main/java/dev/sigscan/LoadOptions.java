package dev.sigscan;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How signatures are loaded. Immutable: each {@code with} method returns a changed copy. */
public final class LoadOptions {
  private static final LoadOptions DEFAULTS =
      new LoadOptions(false, List.of(), List.of(), Map.of(), Optional.empty());

  private final boolean potentiallyUnwanted;

  private final List<String> onlyCategories;
  private final List<String> excludedCategories;
  private final Map<String, String> variables;

  private final Optional<Path> cacheFolder;

  private LoadOptions(
      boolean potentiallyUnwanted,
      List<String> onlyCategories,
      List<String> excludedCategories,
      Map<String, String> variables,
      Optional<Path> cacheFolder) {
    this.cacheFolder = cacheFolder;
    this.variables = variables;
    this.onlyCategories = List.copyOf(onlyCategories);
    this.excludedCategories = List.copyOf(excludedCategories);
    this.potentiallyUnwanted = potentiallyUnwanted;
  }

  /** Leaves out the signatures for potentially unwanted applications. */
  public static LoadOptions defaults() {
    return DEFAULTS;
  }

  /** Whether to load the .ndu, .ldu, .hdu, .hsu, .mdu and .msu files, or only count their lines. */
  public LoadOptions withPotentiallyUnwanted(boolean load) {
    return new LoadOptions(load, onlyCategories, excludedCategories, variables, cacheFolder);
  }

  /**
   * Chooses among those signatures by category, such as {@code Packer} or {@code Win.Packer} for
   * {@code PUA.Win.Packer.Name}.
   *
   * @param only if not empty, a signature must be in one of these
   * @param excluded a signature must be in none of these
   */
  public LoadOptions withCategories(List<String> only, List<String> excluded) {
    return new LoadOptions(potentiallyUnwanted, only, excluded, variables, cacheFolder);
  }

  /** See {@link #withCategories}. */
  public List<String> onlyCategories() {
    return onlyCategories;
  }

  /** See {@link #withCategories}. */
  public List<String> excludedCategories() {
    return excludedCategories;
  }

  /**
   * Defines an external variable for YARA rules. As with {@code yara --define}, the value is an
   * integer, a float, {@code true} or {@code false} if it reads as one, and otherwise a string.
   *
   * @throws IllegalArgumentException if the name is not an identifier
   */
  public LoadOptions withVariable(String name, String value) {
    if (!name.matches("[A-Za-z_]\\w*")) {
      throw new IllegalArgumentException(
          "a variable's name is made of letters, digits and _, not '" + name + "'");
    }
    Map<String, String> more = new TreeMap<>(variables);
    more.put(name, Objects.requireNonNull(value));
    return new LoadOptions(
        potentiallyUnwanted,
        onlyCategories,
        excludedCategories,
        Collections.unmodifiableMap(more),
        cacheFolder);
  }

  /**
   * Keeps compiled signatures in a folder, from which later loads map them. If it cannot be
   * written, loading works as without it.
   */
  public LoadOptions withCacheFolder(Path folder) {
    return new LoadOptions(
        potentiallyUnwanted, onlyCategories, excludedCategories, variables, Optional.of(folder));
  }

  /** Where compiled signatures are kept; by default nowhere. */
  public Optional<Path> cacheFolder() {
    return cacheFolder;
  }

  /** The external variables, sorted by name. */
  public Map<String, String> variables() {
    return variables;
  }

  /** Whether the signatures for potentially unwanted applications are loaded. */
  public boolean potentiallyUnwanted() {
    return potentiallyUnwanted;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LoadOptions that
        && potentiallyUnwanted == that.potentiallyUnwanted
        && onlyCategories.equals(that.onlyCategories)
        && excludedCategories.equals(that.excludedCategories)
        && variables.equals(that.variables)
        && cacheFolder.equals(that.cacheFolder);
  }

  @Override
  public int hashCode() {
    return Objects.hash(
        potentiallyUnwanted, onlyCategories, excludedCategories, variables, cacheFolder);
  }
}
