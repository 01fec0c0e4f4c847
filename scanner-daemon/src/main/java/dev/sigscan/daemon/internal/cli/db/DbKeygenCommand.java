package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.update.BundleKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sigscan db keygen}. */
@Command(name = "keygen", description = "Makes a key pair for signing bundles.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DbKeygenCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "NAME", description = "Writes NAME.key and NAME.pub.")
  private Path name;

  @Override
  public Integer call() throws IOException {
    Path secret = RawPaths.of(RawPaths.text(name) + ".key");
    Path shared = RawPaths.of(RawPaths.text(name) + ".pub");
    BundleKeys.generate(RawPaths.absolute(secret), RawPaths.absolute(shared));
    Terminal terminal = Terminal.of(command);
    terminal.print(SafeText.of(secret) + ": the private key, for 'db pack'; keep it secret");
    terminal.print(SafeText.of(shared) + ": the public key, for the daemon's 'trusted-keys'");
    return ExitStatus.OK;
  }
}
