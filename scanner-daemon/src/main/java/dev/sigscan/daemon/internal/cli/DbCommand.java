package dev.sigscan.daemon.internal.cli;

import picocli.CommandLine.Command;

/** {@code sigscan db}, which only groups its subcommands. */
@Command(
    name = "db",
    description = "Works with signature files.",
    subcommands = {
      DbCheckCommand.class,
      DbKeygenCommand.class,
      DbPackCommand.class,
      DbInstallCommand.class,
      DbRollbackCommand.class,
      DbSampleCommand.class,
      DbFillerCommand.class
    })
final class DbCommand {}
