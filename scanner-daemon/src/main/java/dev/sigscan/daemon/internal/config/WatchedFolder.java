package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import dev.sigscan.daemon.internal.config.value.Glob;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A folder whose files are scanned as they change: one entry of the {@code watch} list.
 *
 * @param include if there are any, only the files that one of them covers are scanned
 * @param exclude what one of them covers is neither scanned nor watched
 */
public record WatchedFolder(Path path, List<Glob> include, List<Glob> exclude) {
  /** The whole folder. */
  public WatchedFolder(Path path) {
    this(path, List.of(), List.of());
  }

  /** A path alone, or a mapping that has one. */
  static WatchedFolder read(ConfigValue item) throws ConfigException {
    Map<String, ConfigValue> keys =
        item.isMapping() ? item.mapping("path", "include", "exclude") : Map.of("path", item);
    ConfigValue path = keys.get("path");
    if (path == null) {
      throw item.error("a 'watch' entry needs a 'path'");
    }
    Path folder = path.path();
    return new WatchedFolder(
        folder, globs(keys.get("include"), folder), globs(keys.get("exclude"), folder));
  }

  private static List<Glob> globs(@Nullable ConfigValue list, Path folder) throws ConfigException {
    return list == null ? List.of() : list.list(item -> glob(item, folder));
  }

  private static Glob glob(ConfigValue item, Path folder) throws ConfigException {
    String text = item.text();
    if (text.startsWith(RawPaths.text(folder) + "/")) {
      throw item.error("'" + text + "' must be relative to the watched folder");
    }
    try {
      return new Glob(text);
    } catch (PatternSyntaxException e) {
      throw item.error("'" + text + "' is not a glob: " + e.getDescription());
    }
  }
}
