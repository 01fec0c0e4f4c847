package dev.sigscan.daemon.internal.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the {@code update} section of the configuration file. */
final class UpdateSection {
  private static final int MAX_SECONDS = 30 * 24 * 3600;

  private UpdateSection() {}

  static void read(Setting section, Config.Builder config) throws ConfigException {
    Map<String, Setting> keys =
        section.mapping(
            "trusted-keys",
            "mirror",
            "interval-seconds",
            "timeout-seconds",
            "max-size",
            "proxy",
            "known-good");
    Setting interval = keys.get("interval-seconds");
    Setting timeout = keys.get("timeout-seconds");
    Setting size = keys.get("max-size");
    UpdateSettings defaults = UpdateSettings.DEFAULTS;
    UpdateSettings settings =
        new UpdateSettings(
            paths(keys.get("trusted-keys")),
            address(keys.get("mirror")),
            interval == null
                ? defaults.interval()
                : Duration.ofSeconds(interval.integer(0, MAX_SECONDS)),
            timeout == null
                ? defaults.timeout()
                : Duration.ofSeconds(timeout.integer(1, MAX_SECONDS)),
            size == null ? defaults.maxSize() : size.size(),
            proxy(keys.get("proxy")),
            paths(keys.get("known-good")));
    if (settings.mirror().isPresent() && settings.trustedKeys().isEmpty()) {
      throw section.error("a 'mirror' needs 'trusted-keys'; 'sigscan db keygen' makes a key");
    }
    config.update(settings);
  }

  private static List<Path> paths(@Nullable Setting list) throws ConfigException {
    List<Path> paths = new ArrayList<>();
    for (Setting item : list == null ? List.<Setting>of() : list.items()) {
      paths.add(item.path());
    }
    return List.copyOf(paths);
  }

  private static Optional<URI> proxy(@Nullable Setting value) throws ConfigException {
    if (value != null && !value.text().startsWith("http://")) {
      throw value.error("'proxy' must be http://HOST:PORT");
    }
    return address(value);
  }

  /** The message leaves out the address, which may hold a secret. */
  private static Optional<URI> address(@Nullable Setting value) throws ConfigException {
    if (value == null) {
      return Optional.empty();
    }
    return Optional.of(
        WebAddress.parse(value.text())
            .orElseThrow(() -> value.error(value.name() + " must be " + WebAddress.EXPECTED)));
  }
}
