package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * A mapping of the YAML file. Declaring a setting in it makes the name known, and its value read.
 */
public final class ConfigSection {
  /** Takes the value of one key into the configuration. */
  interface Handler {
    void read(ConfigValue value, Config.Builder config) throws ConfigException;
  }

  /** Refuses keys that do not go together. It runs before their values are read. */
  interface Check {
    void check(ConfigValue section, Map<String, ConfigValue> given) throws ConfigException;
  }

  private final Map<String, Handler> handlers = new LinkedHashMap<>();
  private final List<ConfigKey<?>> keys = new ArrayList<>();
  private final Check check;

  ConfigSection() {
    this((section, given) -> {});
  }

  ConfigSection(Check check) {
    this.check = check;
  }

  <T> ConfigKey<T> key(String name, ConfigValue.Reader<T> reader, T byDefault) {
    return derived(name, reader, config -> byDefault);
  }

  <T> ConfigKey<Optional<T>> optional(String name, ConfigValue.Reader<T> reader) {
    return key(name, value -> Optional.of(reader.read(value)), Optional.empty());
  }

  /** A setting whose default depends on the system or on other settings. */
  <T> ConfigKey<T> derived(
      String name, ConfigValue.Reader<T> reader, Function<Config, T> byDefault) {
    ConfigKey<T> key = new ConfigKey<>(byDefault);
    keys.add(key);
    on(name, (value, config) -> config.set(key, reader.read(value)));
    return key;
  }

  /** A key whose value is not kept as a setting of its own. */
  void on(String name, Handler handler) {
    handlers.put(name, handler);
  }

  void include(String name, ConfigSection inner) {
    keys.addAll(inner.keys);
    on(name, inner::read);
  }

  /** Its settings, with those of the sections inside it. */
  List<ConfigKey<?>> keys() {
    return keys;
  }

  public void read(ConfigValue section, Config.Builder config) throws ConfigException {
    Map<String, ConfigValue> given = section.mapping(handlers.keySet().toArray(String[]::new));
    check.check(section, given);
    for (Map.Entry<String, ConfigValue> entry : given.entrySet()) {
      Objects.requireNonNull(handlers.get(entry.getKey())).read(entry.getValue(), config);
    }
  }
}
