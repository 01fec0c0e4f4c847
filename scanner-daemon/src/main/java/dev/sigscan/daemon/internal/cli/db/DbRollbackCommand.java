package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.daemon.internal.cli.client.DaemonReply;
import dev.sigscan.daemon.internal.cli.client.RequestCommand;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import picocli.CommandLine.Command;

/** {@code sigscan db rollback}. */
@Command(
    name = "rollback",
    description = "Returns to the previous bundle, and bars the current one.")
public final class DbRollbackCommand extends RequestCommand {
  DbRollbackCommand() {
    super("db-rollback");
  }

  @Override
  public String describe(DaemonReply reply, Terminal terminal) {
    return BundleReplyText.describe(reply);
  }
}
