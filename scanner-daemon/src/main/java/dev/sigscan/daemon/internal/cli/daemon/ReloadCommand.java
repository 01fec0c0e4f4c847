package dev.sigscan.daemon.internal.cli.daemon;

import dev.sigscan.daemon.internal.cli.client.RequestCommand;
import picocli.CommandLine.Command;

/** {@code sigscan reload}. */
@Command(name = "reload", description = "Has the daemon reload its signatures, and waits for it.")
public final class ReloadCommand extends RequestCommand {
  ReloadCommand() {
    super("reload");
  }
}
