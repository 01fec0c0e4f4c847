package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The {@code update} section of the settings: where signed bundles come from, and which are
 * accepted.
 */
public final class UpdateSettings {
  private static final int MAX_SECONDS = 30 * 24 * 3600;

  static final ConfigSection SECTION = new ConfigSection(UpdateSettings::check);

  /** Files of public keys, one of which must have signed a bundle. */
  public static final ConfigKey<List<Path>> TRUSTED_KEYS =
      SECTION.key("trusted-keys", ConfigValue::paths, List.of());

  public static final ConfigKey<Optional<URI>> MIRROR =
      SECTION.optional("mirror", ConfigValue::webAddress);

  /** The time between polls of the mirror; zero to poll only on request. */
  public static final ConfigKey<Duration> INTERVAL =
      SECTION.key("interval-seconds", ConfigValue.seconds(0, MAX_SECONDS), Duration.ofHours(1));

  /** How long one download may take. */
  public static final ConfigKey<Duration> TIMEOUT =
      SECTION.key("timeout-seconds", ConfigValue.seconds(1, MAX_SECONDS), Duration.ofMinutes(5));

  /** The most bytes that the files of a bundle may have together. */
  public static final ConfigKey<Long> MAX_SIZE =
      SECTION.key("max-size", ConfigValue::size, 1L << 30);

  public static final ConfigKey<Optional<URI>> PROXY =
      SECTION.optional("proxy", UpdateSettings::readProxy);

  /** Files and folders that a bundle must find clean. */
  public static final ConfigKey<List<Path>> KNOWN_GOOD =
      SECTION.key("known-good", ConfigValue::paths, List.of());

  private UpdateSettings() {}

  private static void check(ConfigValue section, Map<String, ConfigValue> given)
      throws ConfigException {
    ConfigValue mirror = given.get("mirror");
    ConfigValue keys = given.get("trusted-keys");
    if (mirror != null && (keys == null || keys.items().isEmpty())) {
      mirror.webAddress(); // A faulty address is reported first.
      throw section.error("a 'mirror' needs 'trusted-keys'; 'sigscan db keygen' makes a key");
    }
  }

  private static URI readProxy(ConfigValue value) throws ConfigException {
    if (!value.text().startsWith("http://")) {
      throw value.error("'proxy' must be http://HOST:PORT");
    }
    return value.webAddress();
  }
}
