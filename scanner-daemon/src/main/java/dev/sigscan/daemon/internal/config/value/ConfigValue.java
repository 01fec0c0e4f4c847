package dev.sigscan.daemon.internal.config.value;

import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.text.Spelling;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** One value of a configuration file. It converts itself, and its errors name the key and line. */
public record ConfigValue(Path file, String name, Node node) {
  /** Converts a value, or throws an error that names its line. */
  public interface Reader<T> {
    T read(ConfigValue value) throws ConfigException;
  }

  public static Reader<Duration> seconds(int least, int most) {
    return value -> Duration.ofSeconds(value.integer(least, most));
  }

  public ConfigException error(String reason) {
    return new ConfigException(file + ":" + (node.getStartMark().getLine() + 1) + ": " + reason);
  }

  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  /** The entries of a mapping, whose keys must all be among {@code known}. */
  public Map<String, ConfigValue> mapping(String... known) throws ConfigException {
    return entries(List.of(known));
  }

  /** The entries of a mapping whose keys the user chooses. */
  public Map<String, ConfigValue> openMapping() throws ConfigException {
    return entries(null);
  }

  private Map<String, ConfigValue> entries(@Nullable List<String> known) throws ConfigException {
    Map<String, ConfigValue> entries = new LinkedHashMap<>();
    if (isEmpty()) {
      return entries;
    }
    if (!(node instanceof MappingNode mapping)) {
      throw expected("lines of the form 'key: value'");
    }
    for (NodeTuple entry : mapping.getValue()) {
      ConfigValue key = new ConfigValue(file, "a key", entry.getKeyNode());
      String word = key.text();
      if (known != null && !known.contains(word)) {
        throw key.error(Spelling.unknown("key", word, known));
      }
      if (entries.put(word, new ConfigValue(file, "'" + word + "'", entry.getValueNode()))
          != null) {
        throw key.error("'" + word + "' is given twice");
      }
    }
    return entries;
  }

  /** The items of a list. A single value counts as a list of one. */
  public List<ConfigValue> items() {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(item -> new ConfigValue(file, name, item)).toList();
    }
    return isEmpty() ? List.of() : List.of(this);
  }

  public <T> List<T> list(Reader<T> reader) throws ConfigException {
    List<T> values = new ArrayList<>();
    for (ConfigValue item : items()) {
      values.add(reader.read(item));
    }
    return List.copyOf(values);
  }

  public String text() throws ConfigException {
    if (isEmpty()) {
      throw error(name + " needs a value");
    }
    if (!(node instanceof ScalarNode scalar)) {
      throw expected("a single value");
    }
    return scalar.getValue();
  }

  public String textOrEmpty() throws ConfigException {
    return isEmpty() ? "" : text();
  }

  /** A path; a relative one starts at the file's folder, so the working folder never matters. */
  public Path path() throws ConfigException {
    String text = text();
    if (text.startsWith("~/")) {
      text = System.getProperty("user.home") + text.substring(1);
    }
    try {
      return RawPaths.absolute(file).resolveSibling(RawPaths.of(text));
    } catch (InvalidPathException e) {
      throw expected("a path (" + e.getReason() + ")");
    }
  }

  public List<Path> paths() throws ConfigException {
    return list(ConfigValue::path);
  }

  public InetSocketAddress address() throws ConfigException {
    return HostPort.parse(text()).orElseThrow(() -> error(name + " must be " + HostPort.EXPECTED));
  }

  /** The message leaves out the address, which may hold a secret. */
  public URI webAddress() throws ConfigException {
    return WebAddress.parse(text())
        .orElseThrow(() -> error(name + " must be " + WebAddress.EXPECTED));
  }

  public boolean bool() throws ConfigException {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw expected("true or false");
    };
  }

  public int integer(int least, int most) throws ConfigException {
    String text = text();
    int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (value < least || value > most) {
      throw expected("a whole number from " + least + " to " + most);
    }
    return value;
  }

  /** A number of bytes, with an optional unit that is a power of 1024. */
  public long size() throws ConfigException {
    return Sizes.parse(text()).orElseThrow(() -> expected(Sizes.EXPECTED));
  }

  /** Permissions in octal, as chmod takes them. */
  public Set<PosixFilePermission> mode() throws ConfigException {
    String text = text();
    if (!text.matches("0?[0-7]{3}")) {
      throw expected("an octal mode, such as 0660");
    }
    int bits = Integer.parseInt(text, 8);
    Set<PosixFilePermission> mode = EnumSet.noneOf(PosixFilePermission.class);
    int bit = 0400;
    for (PosixFilePermission permission : PosixFilePermission.values()) {
      if ((bits & bit) != 0) {
        mode.add(permission);
      }
      bit >>= 1;
    }
    return mode;
  }

  private boolean isEmpty() {
    return node instanceof ScalarNode scalar
        && (scalar.getTag().equals(Tag.NULL) || scalar.getValue().isEmpty());
  }

  public ConfigException expected(String what) {
    String found = node instanceof ScalarNode scalar ? ", not '" + scalar.getValue() + "'" : "";
    return error(name + " must be " + what + found);
  }
}
