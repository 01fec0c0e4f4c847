package dev.sigscan.daemon.internal.cli;

import picocli.CommandLine.Command;

/** {@code sigscan db rollback}. */
@Command(
    name = "rollback",
    description = "Returns to the previous bundle, and bars the current one.")
final class DbRollbackCommand extends RequestCommand {
  DbRollbackCommand() {
    super("db-rollback");
  }

  @Override
  String describe(Reply reply, Terminal terminal) {
    return DbBundleCommands.describe(reply);
  }
}
