package dev.sigscan.daemon.internal.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads the {@code actions} section of the configuration file. */
final class ActionSection {
  private ActionSection() {}

  static void read(Setting section, Config.Builder config) throws ConfigException {
    Map<String, Setting> keys =
        section.mapping(
            "quarantine",
            "quarantine-days",
            "quarantine-size",
            "requests",
            "command",
            "webhook",
            "hook-seconds",
            "audit-size",
            "audit-files");
    Setting quarantine = keys.get("quarantine");
    Setting requests = keys.get("requests");
    Setting command = keys.get("command");
    Setting webhook = keys.get("webhook");
    Setting seconds = keys.get("hook-seconds");
    Setting size = keys.get("audit-size");
    Setting files = keys.get("audit-files");
    ActionSettings defaults = ActionSettings.DEFAULTS;
    ActionSettings settings =
        new ActionSettings(
            quarantine != null && quarantine.bool(),
            requests != null && requests.bool(),
            command == null ? List.of() : command(command),
            webhook == null ? Optional.empty() : Optional.of(webhook(webhook)),
            seconds == null ? defaults.hookTime() : Duration.ofSeconds(seconds.integer(1, 3600)),
            size == null ? defaults.auditSize() : size.size(),
            files == null ? defaults.auditFiles() : files.integer(1, 1000),
            limits(keys));
    config.actions(unused -> settings);
  }

  private static QuarantineLimits limits(Map<String, Setting> keys) throws ConfigException {
    Setting days = keys.get("quarantine-days");
    Setting size = keys.get("quarantine-size");
    return new QuarantineLimits(
        days == null ? Optional.empty() : Optional.of(Duration.ofDays(days.integer(1, 36_500))),
        size == null ? OptionalLong.empty() : OptionalLong.of(size.size()));
  }

  private static List<String> command(Setting list) throws ConfigException {
    List<String> words = new ArrayList<>();
    for (Setting item : list.items()) {
      words.add(words.isEmpty() ? program(item) : item.text());
    }
    return List.copyOf(words);
  }

  private static String program(Setting item) throws ConfigException {
    Path program = item.path();
    if (!Files.isRegularFile(program) || !Files.isExecutable(program)) {
      throw item.error(
          "'"
              + program
              + "' is not an executable file; 'command' is a list of a program's path"
              + " and its arguments, and no shell reads it");
    }
    return program.toString();
  }

  /** The message leaves out the address, which may hold a secret. */
  private static URI webhook(Setting value) throws ConfigException {
    String expected = "'webhook' must be an http:// or https:// address without a user name";
    try {
      URI address = new URI(value.text());
      if (address.getHost() == null
          || address.getUserInfo() != null
          || address.getPort() > 0xffff
          || !String.valueOf(address.getScheme()).matches("(?i)https?")) {
        throw value.error(expected);
      }
      return address;
    } catch (URISyntaxException e) {
      throw value.error(expected + " (" + e.getReason() + ")");
    }
  }
}
