package dev.sigscan.daemon.internal.config;

import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import dev.sigscan.daemon.internal.config.value.Sizes;
import java.time.Duration;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A limit on unpacking one file. Each is a key in the daemon's {@code limits} section and a flag of
 * {@code sigscan scan}; the defaults are the library's.
 */
public enum UnpackLimit {
  DEPTH("depth", Integer.class, "How deep containers may be nested."),
  MEMBERS("members", Long.class, "The most members of one file."),
  EXPANDED_SIZE(
      "expanded-size", String.class, "The most bytes that one file may expand to, such as 4G."),
  UNPACK_SECONDS("unpack-seconds", Integer.class, "How long to unpack one file.");

  private final String key;
  private final Class<?> flagType;
  private final String help;

  UnpackLimit(String key, Class<?> flagType, String help) {
    this.key = key;
    this.flagType = flagType;
    this.help = help;
  }

  /** The flags of all limits, for picocli to mix into a command. */
  public static CommandSpec flags() {
    CommandSpec flags = CommandSpec.create();
    for (UnpackLimit limit : values()) {
      flags.addOption(
          OptionSpec.builder(limit.flag())
              .paramLabel(limit.flagType == String.class ? "SIZE" : "N")
              .description(limit.help)
              .type(limit.flagType)
              .build());
    }
    return flags;
  }

  /**
   * The default options, changed by those of the {@link #flags} that were given.
   *
   * @throws IllegalArgumentException with a message for the user, if a value is out of range
   */
  public static ScanOptions readFlags(CommandSpec parsed) {
    ScanOptions options = ScanOptions.defaults();
    for (UnpackLimit limit : values()) {
      Object given = parsed.findOption(limit.flag()).getValue();
      if (given instanceof Number number) {
        options = limit.applyTo(options, number.longValue());
      } else if (given instanceof String size) {
        String fault = limit.flag() + " must be " + Sizes.EXPECTED;
        options =
            limit.applyTo(
                options, Sizes.parse(size).orElseThrow(() -> new IllegalArgumentException(fault)));
      }
    }
    return options;
  }

  String key() {
    return key;
  }

  void read(ConfigValue value, Config.Builder config) throws ConfigException {
    int most = this == DEPTH ? ScanOptions.DEEPEST : ClientLimits.MAX_NUMBER;
    long number = flagType == String.class ? value.size() : value.integer(1, most);
    config.scanOptions(options -> applyTo(options, number));
  }

  private String flag() {
    return "--max-" + key;
  }

  private ScanOptions applyTo(ScanOptions options, long number) {
    return switch (this) {
      case DEPTH -> options.withMaxDepth((int) number);
      case MEMBERS -> options.withMaxMembers(number);
      case EXPANDED_SIZE -> options.withMaxExpandedBytes(number);
      case UNPACK_SECONDS -> options.withMaxTime(Duration.ofSeconds(number));
    };
  }
}
