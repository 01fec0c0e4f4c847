package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.value.ConfigException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The declaration of one setting: the type of its value, its default and its flag, if it has one.
 * The section of the YAML file that creates it knows its name there.
 */
public final class ConfigKey<T> {
  /** Makes the setting's value from the flag's, and from the value that it had before. */
  interface FlagParser<F, T> {
    T parse(F given, T earlier) throws ConfigException;
  }

  private record Flag<T>(
      String name, String label, String help, Class<?> type, FlagParser<Object, T> parser) {}

  private final Function<Config, T> byDefault;
  private @Nullable Flag<T> flag;

  /** The default may depend on other settings, and is worked out only if it is needed. */
  ConfigKey(Function<Config, T> byDefault) {
    this.byDefault = byDefault;
  }

  T defaultIn(Config config) {
    return byDefault.apply(config);
  }

  /** Gives the setting a flag that takes a value. An array type makes the flag repeatable. */
  <F> ConfigKey<T> flag(
      String name, String label, String help, Class<F> type, FlagParser<F, T> parser) {
    flag =
        new Flag<>(
            name, label, help, type, (given, earlier) -> parser.parse(type.cast(given), earlier));
    return this;
  }

  /** Gives the setting a flag that takes no value, and sets {@code value}. */
  ConfigKey<T> flag(String name, String help, T value) {
    return flag(name, "", help, Boolean.class, (on, earlier) -> on ? value : earlier);
  }

  void addFlagTo(CommandSpec command) {
    if (flag != null) {
      command.addOption(
          OptionSpec.builder(flag.name())
              .paramLabel(flag.label())
              .description(flag.help())
              .type(flag.type())
              .build());
    }
  }

  void readFlag(CommandSpec parsed, Config.Builder config) throws ConfigException {
    if (flag != null) {
      applyFlag(parsed.findOption(flag.name()).getValue(), config);
    }
  }

  /** {@code given} has the flag's type, or is null if the flag was left out. */
  public void applyFlag(@Nullable Object given, Config.Builder config) throws ConfigException {
    if (flag != null && given != null) {
      config.set(this, flag.parser().parse(given, config.get(this)));
    }
  }
}
