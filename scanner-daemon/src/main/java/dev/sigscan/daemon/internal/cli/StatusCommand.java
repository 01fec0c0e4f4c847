package dev.sigscan.daemon.internal.cli;

import java.time.Instant;
import picocli.CommandLine.Command;

/** {@code sigscan status}. */
@Command(
    name = "status",
    description = "Shows the daemon's signatures, scans, watcher and quarantine.")
final class StatusCommand extends RequestCommand {
  StatusCommand() {
    super("status");
  }

  @Override
  String describe(Reply reply, Terminal terminal) {
    return new StatusText(terminal, Instant.now()).of(reply.fields());
  }
}
