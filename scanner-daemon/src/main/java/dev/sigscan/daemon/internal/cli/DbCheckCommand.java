package dev.sigscan.daemon.internal.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.Diagnostic;
import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sigscan db check}. */
@Command(
    name = "check",
    description = "Loads signature files and lists what is faulty or unsupported.",
    footer = "%nExit status: 2 if a signature is faulty or none is usable, else 0.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DbCheckCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Option(
      names = "--pua",
      description = "Load the signatures for potentially unwanted applications.")
  private boolean potentiallyUnwanted;

  @Parameters(arity = "1..*", paramLabel = "P", description = "A signature file or folder.")
  private List<Path> sources;

  @Override
  public Integer call() throws IOException, DatabaseException {
    Terminal terminal = Main.terminal(command);
    LoadOptions options = LoadOptions.defaults().withPotentiallyUnwanted(potentiallyUnwanted);
    Database database = Database.check(RawPaths.reachable(sources), options);
    if (json) {
      terminal.print(JsonLine.write(fields -> writeFields(fields, database)));
    } else {
      printText(terminal, database);
    }
    if (database.signatureCount() == 0) {
      terminal.warn("no usable signature");
      return ExitStatus.FAILED;
    }
    return database.diagnostics().isEmpty() ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private static void printText(Terminal terminal, Database database) throws IOException {
    for (Diagnostic diagnostic : database.diagnostics()) {
      terminal.print(SafeText.of(DatabaseNotes.describe(diagnostic)));
    }
    for (Map.Entry<String, Long> kind : database.unsupported().entrySet()) {
      terminal.print("unsupported: " + SafeText.of(kind.getKey()) + ": " + kind.getValue());
    }
    terminal.print(
        String.format(
            Locale.ROOT,
            "database %s: %d usable, %d unsupported, %d faulty",
            database.id(),
            database.signatureCount(),
            DatabaseNotes.total(database.unsupported()),
            database.diagnostics().size()));
  }

  private static void writeFields(JsonGenerator json, Database database) throws IOException {
    json.writeStringField("database", database.id());
    json.writeNumberField("signatures", database.signatureCount());
    json.writeObjectFieldStart("unsupported");
    for (Map.Entry<String, Long> kind : database.unsupported().entrySet()) {
      json.writeNumberField(kind.getKey(), kind.getValue());
    }
    json.writeEndObject();
    json.writeArrayFieldStart("diagnostics");
    for (Diagnostic diagnostic : database.diagnostics()) {
      json.writeStartObject();
      json.writeStringField("file", diagnostic.file());
      json.writeNumberField("line", diagnostic.line());
      json.writeNumberField("column", diagnostic.column());
      json.writeStringField("message", diagnostic.message());
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
