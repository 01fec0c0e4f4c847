package dev.sigscan.daemon.internal.cli;

import picocli.CommandLine.Command;

/** {@code sigscan reload}. */
@Command(name = "reload", description = "Has the daemon reload its signatures, and waits for it.")
final class ReloadCommand extends RequestCommand {
  ReloadCommand() {
    super("reload");
  }
}
