package dev.sigscan.daemon.internal.config;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.linux.Accounts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;

/** Reads the {@code access} section of the configuration file. */
final class AccessSection {
  private AccessSection() {}

  static void read(Setting section, Config.Builder config) throws ConfigException {
    AccessSettings access = settings(section);
    config.access(defaults -> access);
  }

  private static AccessSettings settings(Setting section) throws ConfigException {
    AccessSettings access = AccessSettings.defaults();
    for (Map.Entry<String, Setting> entry :
        section
            .mapping("socket-group", "admin-group", "reload-users", "remote-folders")
            .entrySet()) {
      Setting value = entry.getValue();
      access =
          switch (entry.getKey()) {
            case "socket-group" -> access.withSocketGroup(id(value, "group", Accounts::group));
            case "admin-group" -> access.withAdminGroup(id(value, "group", Accounts::group));
            case "reload-users" -> access.withReloadUsers(users(value));
            case "remote-folders" -> access.withRemoteFolders(folders(value));
            default -> throw new AssertionError(entry.getKey());
          };
    }
    return access;
  }

  static int id(Setting value, String kind, Function<String, OptionalInt> lookUp)
      throws ConfigException {
    String name = value.text();
    return lookUp
        .apply(name)
        .orElseThrow(() -> value.error("there is no " + kind + " '" + name + "'"));
  }

  private static Set<Integer> users(Setting list) throws ConfigException {
    Set<Integer> users = new HashSet<>();
    for (Setting item : list.items()) {
      users.add(id(item, "user", Accounts::user));
    }
    return users;
  }

  private static List<Path> folders(Setting list) throws ConfigException {
    Set<Path> folders = new LinkedHashSet<>();
    for (Setting item : list.items()) {
      String text = item.text();
      folders.addAll(spellings(item.path(), reason -> item.error("'" + text + "'" + reason)));
    }
    return List.copyOf(folders);
  }

  /** A folder as spelled and as it really is now, so that a link changed later opens nothing. */
  static List<Path> spellings(Path folder, Function<String, ConfigException> error)
      throws ConfigException {
    try {
      Path real = folder.toRealPath();
      if (!Files.isDirectory(real)) {
        throw error.apply(" is not a folder");
      }
      return folder.equals(folder.normalize()) ? List.of(real, folder) : List.of(real);
    } catch (IOException e) {
      throw error.apply(": " + Problem.of(e).message());
    }
  }
}
