package dev.sigscan.daemon.internal.config;

import dev.sigscan.Problem;
import dev.sigscan.ScanOptions;
import dev.sigscan.internal.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;

/** Reads the YAML configuration file. */
public final class ConfigFile {
  private static final String VERSION = "1";
  private static final int MAX_CHARS = 1 << 20;

  private ConfigFile() {}

  /**
   * Changes {@code config} by what the file sets, be it YAML or a {@code clamd.conf}.
   *
   * @return warnings for the log
   */
  public static List<String> read(Path file, Config.Builder config) throws ConfigException {
    String text = text(file);
    if (!file.toString().matches("(?is).*\\.ya?ml") && ClamdOptions.looksLikeOne(text)) {
      return ClamdConf.apply(ClamdOptions.parse(file, text), config);
    }
    Node root = parse(file, text);
    if (root == null) {
      return List.of(file + " sets nothing, so the defaults apply");
    }
    readYaml(file, root, config);
    return List.of();
  }

  static String text(Path file) throws ConfigException {
    try (InputStream in = Files.newInputStream(file)) {
      return SavedText.readAll(in, MAX_CHARS);
    } catch (IOException e) {
      throw new ConfigException(file + ": " + Problem.of(e).message());
    }
  }

  private static void readYaml(Path file, Node root, Config.Builder config) throws ConfigException {
    Map<String, Setting> settings =
        new Setting(file, "the file", root)
            .mapping(
                "version",
                "db",
                "pua",
                "define",
                "socket",
                "socket-mode",
                "access",
                "tcp",
                "incomplete",
                "state",
                "http",
                "actions",
                "update",
                "watch",
                "cache",
                "cache-folder",
                "threads",
                "limits");
    for (Map.Entry<String, Setting> entry : settings.entrySet()) {
      Setting value = entry.getValue();
      switch (entry.getKey()) {
        case "version" -> checkVersion(value);
        case "db" -> config.databases(databases(value, settings.containsKey("update")));
        case "update" -> UpdateSection.read(value, config);
        case "pua" -> config.potentiallyUnwanted(value.bool());
        case "define" -> variables(value, config);
        case "socket" -> config.socket(value.path());
        case "socket-mode" -> config.socketMode(value.mode());
        case "access" -> AccessSection.read(value, config);
        case "tcp" -> ClamdKeys.tcp(value, config);
        case "incomplete" -> ClamdKeys.incomplete(value, config);
        case "state" -> config.state(value.path());
        case "actions" -> ActionSection.read(value, config);
        case "http" -> HttpSection.read(value, config);
        case "watch" -> config.watch(WatchSection.folders(value));
        case "cache" -> config.cache(value.bool());
        case "cache-folder" -> config.cacheFolder(value.path());
        case "threads" -> config.threads(value.integer(1, Config.MAX_THREADS));
        case "limits" -> limits(value, config);
        default -> throw new AssertionError(entry.getKey());
      }
    }
  }

  /** Parses to nodes, which keep their lines and never instantiate a class that a tag names. */
  private static @Nullable Node parse(Path file, String text) throws ConfigException {
    try {
      return new Yaml().compose(new StringReader(text));
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark().getLine() + 1;
      throw new ConfigException(file + ":" + line + ": not valid YAML: " + e.getProblem());
    } catch (YAMLException e) {
      throw new ConfigException(file + ": not valid YAML: " + e.getMessage());
    }
  }

  private static void checkVersion(Setting version) throws ConfigException {
    if (!version.text().equals(VERSION)) {
      throw version.error("this sigscan reads version " + VERSION + ", not " + version.text());
    }
  }

  private static List<Path> databases(Setting list, boolean hasBundles) throws ConfigException {
    List<Path> paths = new ArrayList<>();
    for (Setting item : list.items()) {
      paths.add(item.path());
    }
    if (paths.isEmpty() && !hasBundles) {
      throw list.error("'db' needs at least one signature file or folder");
    }
    return paths;
  }

  private static void variables(Setting mapping, Config.Builder config) throws ConfigException {
    for (Map.Entry<String, Setting> entry : mapping.openMapping().entrySet()) {
      String value = entry.getValue().textOrEmpty();
      try {
        config.loadOptions(options -> options.withVariable(entry.getKey(), value));
      } catch (IllegalArgumentException e) {
        throw entry.getValue().error(String.valueOf(e.getMessage()));
      }
    }
  }

  private static void limits(Setting limits, Config.Builder config) throws ConfigException {
    for (Map.Entry<String, Setting> entry :
        limits
            .mapping(
                "stream-size",
                "spool-size",
                "connections",
                "idle-seconds",
                "depth",
                "members",
                "expanded-size",
                "unpack-seconds")
            .entrySet()) {
      Setting value = entry.getValue();
      long number =
          entry.getKey().endsWith("-size")
              ? value.size()
              : value.integer(
                  1, entry.getKey().equals("depth") ? ScanOptions.DEEPEST : 999_999_999);
      switch (entry.getKey()) {
        case "stream-size" -> config.limits(old -> old.withStreamSize(number));
        case "spool-size" -> config.limits(old -> old.withSpoolSize(number));
        case "connections" -> config.limits(old -> old.withConnections((int) number));
        case "idle-seconds" -> config.limits(old -> old.withIdleTime(Duration.ofSeconds(number)));
        case "depth" -> config.scanOptions(options -> options.withMaxDepth((int) number));
        case "members" -> config.scanOptions(options -> options.withMaxMembers(number));
        case "expanded-size" -> config.scanOptions(options -> options.withMaxExpandedBytes(number));
        case "unpack-seconds" ->
            config.scanOptions(options -> options.withMaxTime(Duration.ofSeconds(number)));
        default -> throw new AssertionError(entry.getKey());
      }
    }
  }
}
