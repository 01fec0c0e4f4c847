package dev.sigscan.daemon.internal.config;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import dev.sigscan.daemon.internal.linux.Accounts;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;

/**
 * The {@code access} section of the settings: who may do what, besides root and the daemon's user.
 */
public final class AccessSettings {
  static final ConfigSection SECTION = new ConfigSection();

  /** The group that owns the socket. */
  public static final ConfigKey<OptionalInt> SOCKET_GROUP =
      SECTION.key("socket-group", AccessSettings::group, OptionalInt.empty());

  /** The group whose members may use every operation. */
  public static final ConfigKey<OptionalInt> ADMIN_GROUP =
      SECTION.key("admin-group", AccessSettings::group, OptionalInt.empty());

  /** Further users who may reload. freshclam runs as clamav, and sends RELOAD after an update. */
  public static final ConfigKey<Set<Integer>> RELOAD_USERS =
      SECTION.derived(
          "reload-users",
          list -> Set.copyOf(list.list(item -> id(item, "user", Accounts::user))),
          config -> Set.copyOf(Accounts.user("clamav").stream().boxed().toList()));

  public static final ConfigKey<List<Path>> REMOTE_FOLDERS =
      SECTION
          .key("remote-folders", AccessSettings::folders, List.<Path>of())
          .flag(
              "--remote-folder",
              "DIR",
              "A folder in which clients on TCP may have paths scanned; repeatable.",
              Path[].class,
              (folders, earlier) -> foldersOfFlag(folders));

  private AccessSettings() {}

  public static OptionalInt group(ConfigValue name) throws ConfigException {
    return OptionalInt.of(id(name, "group", Accounts::group));
  }

  private static int id(ConfigValue value, String kind, Function<String, OptionalInt> lookUp)
      throws ConfigException {
    String name = value.text();
    return lookUp
        .apply(name)
        .orElseThrow(() -> value.error("there is no " + kind + " '" + name + "'"));
  }

  private static List<Path> folders(ConfigValue list) throws ConfigException {
    Set<Path> folders = new LinkedHashSet<>();
    for (ConfigValue item : list.items()) {
      String text = item.text();
      folders.addAll(spellings(item.path(), reason -> item.error("'" + text + "'" + reason)));
    }
    return List.copyOf(folders);
  }

  private static List<Path> foldersOfFlag(Path[] given) throws ConfigException {
    List<Path> folders = new ArrayList<>();
    for (Path folder : given) {
      String flag = "--remote-folder " + RawPaths.text(folder);
      folders.addAll(
          spellings(RawPaths.absolute(folder), reason -> new ConfigException(flag + reason)));
    }
    return List.copyOf(folders);
  }

  /** A folder as spelled and as it really is now, so that a link changed later opens nothing. */
  private static List<Path> spellings(Path folder, Function<String, ConfigException> error)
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
