package dev.sigscan.daemon.internal.cli;

import picocli.CommandLine.Command;

/** {@code sigscan status}. */
@Command(name = "status", description = "Shows the daemon's database, queue and watcher.")
final class StatusCommand extends RequestCommand {
  StatusCommand() {
    super("status");
  }
}
