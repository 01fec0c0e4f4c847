package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import dev.sigscan.daemon.internal.config.value.WebAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The {@code actions} section of the settings: what is done about a file that is not clean. */
public final class ActionSettings {
  static final ConfigSection SECTION = new ConfigSection();

  public static final ConfigKey<Boolean> QUARANTINE =
      SECTION
          .key("quarantine", ConfigValue::bool, false)
          .flag("--quarantine", "Move infected files out of the watched folders.", true);

  public static final ConfigKey<Optional<Duration>> QUARANTINE_AGE =
      SECTION.optional("quarantine-days", value -> Duration.ofDays(value.integer(1, 36_500)));

  public static final ConfigKey<OptionalLong> QUARANTINE_SIZE =
      SECTION.key("quarantine-size", value -> OptionalLong.of(value.size()), OptionalLong.empty());

  /** Whether the scans that clients ask for are audited and given to the hooks too. */
  public static final ConfigKey<Boolean> REQUESTS =
      SECTION.key("requests", ConfigValue::bool, false);

  /** A program and its arguments; empty for none. */
  public static final ConfigKey<List<String>> COMMAND =
      SECTION.key("command", ActionSettings::readCommand, List.of());

  public static final ConfigKey<Optional<URI>> WEBHOOK =
      SECTION.optional("webhook", ActionSettings::readWebhook);

  /** How long the command, or the webhook, may take for one report. */
  public static final ConfigKey<Duration> HOOK_TIME =
      SECTION.key("hook-seconds", ConfigValue.seconds(1, 3600), Duration.ofSeconds(10));

  /** The bytes after which the audit log is rotated. */
  public static final ConfigKey<Long> AUDIT_SIZE =
      SECTION.key("audit-size", ConfigValue::size, 16L << 20);

  /** How many rotated audit logs are kept. */
  public static final ConfigKey<Integer> AUDIT_FILES =
      SECTION.key("audit-files", value -> value.integer(1, 1000), 5);

  private ActionSettings() {}

  public static QuarantineLimits quarantineLimits(Config config) {
    return new QuarantineLimits(config.get(QUARANTINE_AGE), config.get(QUARANTINE_SIZE));
  }

  private static List<String> readCommand(ConfigValue list) throws ConfigException {
    List<String> words = new ArrayList<>();
    for (ConfigValue item : list.items()) {
      words.add(words.isEmpty() ? program(item) : item.text());
    }
    return List.copyOf(words);
  }

  private static String program(ConfigValue item) throws ConfigException {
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

  private static URI readWebhook(ConfigValue value) throws ConfigException {
    try {
      new URI(value.text());
    } catch (URISyntaxException e) {
      throw value.error("'webhook' must be " + WebAddress.EXPECTED + " (" + e.getReason() + ")");
    }
    return value.webAddress();
  }
}
