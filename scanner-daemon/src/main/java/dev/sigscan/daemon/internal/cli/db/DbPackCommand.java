package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.Database;
import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.cli.options.DefineFlag;
import dev.sigscan.daemon.internal.cli.output.DatabaseWarnings;
import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.update.BundlePacker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sigscan db pack}. */
@Command(name = "pack", description = "Checks signature files and signs them as one bundle.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DbPackCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Option(names = "--key", required = true, paramLabel = "FILE", description = "The private key.")
  private Path key;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "FILE",
      description = "The bundle to write.")
  private Path output;

  @Option(
      names = "--bundle-version",
      paramLabel = "N",
      description = "Higher than that of every earlier bundle. Default: the Unix time in seconds.")
  private long version = Instant.now().getEpochSecond();

  @Mixin private DefineFlag variables;

  @Parameters(paramLabel = "P", description = "A signature file or folder.")
  private Path source;

  @Override
  public Integer call() throws IOException {
    Database packed =
        BundlePacker.pack(
            RawPaths.absolute(source),
            variables.addTo(LoadOptions.defaults()),
            version,
            RawPaths.absolute(key),
            RawPaths.absolute(output));
    Terminal terminal = Terminal.of(command);
    DatabaseWarnings.warnOfUnsupported(terminal, packed.unsupported());
    terminal.print(
        SafeText.of(output) + ": version " + version + ", signatures: " + packed.signatureCount());
    return ExitStatus.OK;
  }
}
