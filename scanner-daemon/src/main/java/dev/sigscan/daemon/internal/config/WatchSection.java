package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.linux.RawPaths;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Reads the {@code watch} list of the configuration file. */
final class WatchSection {
  private WatchSection() {}

  static List<WatchedFolder> folders(Setting list) throws ConfigException {
    List<WatchedFolder> folders = new ArrayList<>();
    for (Setting item : list.items()) {
      Map<String, Setting> keys =
          item.isMapping() ? item.mapping("path", "include", "exclude") : Map.of("path", item);
      Setting path = keys.get("path");
      if (path == null) {
        throw item.error("a 'watch' entry needs a 'path'");
      }
      Path folder = path.path();
      folders.add(
          new WatchedFolder(
              folder, globs(keys.get("include"), folder), globs(keys.get("exclude"), folder)));
    }
    return folders;
  }

  private static List<Glob> globs(@Nullable Setting list, Path folder) throws ConfigException {
    List<Glob> globs = new ArrayList<>();
    for (Setting item : list == null ? List.<Setting>of() : list.items()) {
      String text = item.text();
      if (text.startsWith(RawPaths.text(folder) + "/")) {
        throw item.error("'" + text + "' must be relative to the watched folder");
      }
      try {
        globs.add(new Glob(text));
      } catch (PatternSyntaxException e) {
        throw item.error("'" + text + "' is not a glob: " + e.getDescription());
      }
    }
    return List.copyOf(globs);
  }
}
