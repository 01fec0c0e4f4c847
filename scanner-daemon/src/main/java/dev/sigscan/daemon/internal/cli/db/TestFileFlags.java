package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.LoadOptions;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.cli.options.DatabaseFlag;
import dev.sigscan.daemon.internal.cli.options.DefineFlag;
import dev.sigscan.daemon.internal.cli.output.DatabaseWarnings;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.files.UserFolders;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.signatures.SignatureEntry;
import dev.sigscan.signatures.SignatureFiles;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands that write a test file share: a database, and a file to write and scan. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TestFileFlags {

  @Mixin private DatabaseFlag databases;

  @Option(names = "--output", paramLabel = "F", required = true, description = "The file to write.")
  private Path output;

  @Mixin private DefineFlag variables;

  Scanner scanner(Terminal terminal) throws DatabaseException {
    Database database = Database.load(sources(), UserFolders.current().withCache(loadOptions()));
    DatabaseWarnings.warnOfSkipped(terminal, database.diagnostics());
    return new Scanner(database);
  }

  void readSignatures(Consumer<SignatureEntry> entries) throws IOException {
    SignatureFiles.read(sources(), loadOptions(), entries);
  }

  Path output() {
    return RawPaths.reachable(List.of(output)).get(0);
  }

  /** The start of a line that tells of the file. */
  String written() throws IOException {
    return SafeText.of(output) + ": " + Plural.of(Files.size(output()), "byte") + ", ";
  }

  List<Path> sources() {
    return databases.sources();
  }

  LoadOptions loadOptions() {
    return variables.addTo(LoadOptions.defaults().withPotentiallyUnwanted(true));
  }
}
