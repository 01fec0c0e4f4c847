package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.linux.Accounts;
import dev.sigscan.internal.report.ScanProblem;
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

  /** Each folder as spelled and as it really is now, so that a link changed later opens nothing. */
  private static List<Path> folders(Setting list) throws ConfigException {
    Set<Path> folders = new LinkedHashSet<>();
    for (Setting item : list.items()) {
      try {
        Path real = item.path().toRealPath();
        if (!Files.isDirectory(real)) {
          throw item.error("'" + item.text() + "' is not a folder");
        }
        folders.add(real);
        if (item.path().equals(item.path().normalize())) {
          folders.add(item.path());
        }
      } catch (IOException e) {
        throw item.error("'" + item.text() + "': " + ScanProblem.of(e).message());
      }
    }
    return List.copyOf(folders);
  }
}
