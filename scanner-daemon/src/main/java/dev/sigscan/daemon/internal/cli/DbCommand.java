package dev.sigscan.daemon.internal.cli;

import picocli.CommandLine.Command;

/** {@code sigscan db}, which only groups its subcommands. */
@Command(
    name = "db",
    description = "Works with signature files.",
    subcommands = {
      DbEditCommands.Add.class,
      DbEditCommands.Remove.class,
      DbEditCommands.Ignore.class,
      DbEditCommands.Allow.class,
      DbEditCommands.ListEntries.class,
      DbEditCommands.Show.class,
      DbCheckCommand.class,
      DbKeygenCommand.class,
      DbPackCommand.class,
      DbInstallCommand.class,
      DbRollbackCommand.class,
      DbSampleCommand.class,
      DbFillerCommand.class
    })
final class DbCommand {}
