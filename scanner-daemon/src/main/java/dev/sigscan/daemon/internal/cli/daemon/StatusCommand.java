package dev.sigscan.daemon.internal.cli.daemon;

import dev.sigscan.daemon.internal.cli.client.DaemonReply;
import dev.sigscan.daemon.internal.cli.client.RequestCommand;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import java.time.Instant;
import picocli.CommandLine.Command;

/** {@code sigscan status}. */
@Command(
    name = "status",
    description = "Shows the daemon's signatures, scans, watcher and quarantine.")
public final class StatusCommand extends RequestCommand {
  StatusCommand() {
    super("status");
  }

  @Override
  public String describe(DaemonReply reply, Terminal terminal) {
    return new StatusText(terminal, Instant.now()).of(reply.fields());
  }
}
