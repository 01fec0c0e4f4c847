package dev.sigscan.daemon.internal.config.source;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import dev.sigscan.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;

/** Reads the daemon's configuration file, which is YAML or a {@code clamd.conf}. */
public final class ConfigFile {
  private static final int MAX_CHARS = 1 << 20;

  private ConfigFile() {}

  /**
   * Changes {@code config} by what the file sets, be it YAML or a {@code clamd.conf}.
   *
   * @return warnings for the log
   */
  public static List<String> read(Path file, Config.Builder config) throws ConfigException {
    String text = text(file);
    if (!file.toString().matches("(?is).*\\.ya?ml") && ClamdConfOptions.looksLikeOne(text)) {
      return ClamdConfTranslator.apply(ClamdConfOptions.parse(file, text), config);
    }
    Node root = parse(file, text);
    if (root == null) {
      return List.of(file + " sets nothing, so the defaults apply");
    }
    ConfigKeys.FILE.read(new ConfigValue(file, "the file", root), config);
    return List.of();
  }

  static String text(Path file) throws ConfigException {
    try (InputStream in = Files.newInputStream(file)) {
      return SavedText.readAll(in, MAX_CHARS);
    } catch (IOException e) {
      throw new ConfigException(file + ": " + Problem.of(e).message());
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
}
