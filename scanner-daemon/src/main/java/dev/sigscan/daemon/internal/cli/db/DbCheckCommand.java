package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.cli.options.LoadFlags;
import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.JsonLine;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.signatures.SignatureReview;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sigscan db check}. */
@Command(
    name = "check",
    description = "Loads signature files and lists what is faulty, doubtful or unsupported.",
    footer =
        "%nExit status: 2 if a signature is faulty or none is usable, else 1 if one hits a good file, else 2 if a good file was not read fully, else 0. Warnings do not count.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DbCheckCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Mixin private LoadFlags loadFlags;

  @Option(
      names = "--against",
      paramLabel = "DIR",
      description = "List the signatures that hit these known-good files; may be repeated.")
  private List<Path> against = new ArrayList<>();

  @Parameters(arity = "1..*", paramLabel = "P", description = "A signature file or folder.")
  private List<Path> sources;

  @Override
  public Integer call() throws IOException, DatabaseException {
    Terminal terminal = Terminal.of(command);
    LoadOptions options = loadFlags.addTo(LoadOptions.defaults());
    List<Path> paths = RawPaths.reachable(sources);
    Database database = Database.check(paths, options);
    boolean usable = database.signatureCount() > 0;
    SignatureReview review = SignatureReview.of(paths, options, database);
    KnownGoodScan good =
        usable && !against.isEmpty() ? KnownGoodScan.scan(database, against) : null;
    if (json) {
      terminal.print(JsonLine.write(new CheckJson(database, review, good)));
    } else {
      new CheckText(terminal, paths, options).print(database, review, good);
    }
    if (!usable) {
      terminal.warn("no usable signature");
    }
    if (!usable || !database.diagnostics().isEmpty()) {
      return ExitStatus.FAILED;
    } else if (good != null && !good.hits().isEmpty()) {
      return ExitStatus.INFECTED;
    }
    return good == null || good.unread().isEmpty() ? ExitStatus.OK : ExitStatus.FAILED;
  }
}
