package dev.sigscan.daemon.internal.cli.options;

import dev.sigscan.LoadOptions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The external variables of YARA rules, for every command that loads signatures. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DefineFlag {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--define",
      paramLabel = "NAME=VALUE",
      description = "Set an external variable of YARA rules; may be repeated.")
  private List<String> definitions = new ArrayList<>();

  public boolean isGiven() {
    return !definitions.isEmpty();
  }

  /** The options with the variables added; of two with one name, the later counts. */
  public LoadOptions addTo(LoadOptions options) {
    LoadOptions result = options;
    for (String definition : definitions) {
      int equals = definition.indexOf('=');
      if (equals < 0) {
        throw new ParameterException(
            command.commandLine(), "--define needs NAME=VALUE, not '" + definition + "'");
      }
      try {
        result =
            result.withVariable(definition.substring(0, equals), definition.substring(equals + 1));
      } catch (IllegalArgumentException e) {
        throw new ParameterException(command.commandLine(), "--define: " + e.getMessage(), e);
      }
    }
    return result;
  }
}
