package dev.sigscan.daemon.internal.cli;

import dev.sigscan.daemon.internal.cli.daemon.DaemonCommand;
import dev.sigscan.daemon.internal.cli.daemon.EventsCommand;
import dev.sigscan.daemon.internal.cli.daemon.ReloadCommand;
import dev.sigscan.daemon.internal.cli.daemon.StatusCommand;
import dev.sigscan.daemon.internal.cli.db.DbCheckCommand;
import dev.sigscan.daemon.internal.cli.db.DbCommand;
import dev.sigscan.daemon.internal.cli.db.DbEditCommands;
import dev.sigscan.daemon.internal.cli.db.DbFillerCommand;
import dev.sigscan.daemon.internal.cli.db.DbInstallCommand;
import dev.sigscan.daemon.internal.cli.db.DbKeygenCommand;
import dev.sigscan.daemon.internal.cli.db.DbPackCommand;
import dev.sigscan.daemon.internal.cli.db.DbRollbackCommand;
import dev.sigscan.daemon.internal.cli.db.DbSampleCommand;
import dev.sigscan.daemon.internal.cli.quarantine.QuarantineCommand;
import dev.sigscan.daemon.internal.cli.scan.ScanCommand;
import dev.sigscan.daemon.internal.standin.StandIn;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The tree of commands. picocli builds each by reflection, so only the one asked for is added. */
final class Subcommands {
  private Subcommands() {}

  /** Adds the subcommand that the words name or else, for help and suggestions, all of them. */
  static void addTo(CommandLine parent, List<String> words) {
    if (words.equals(List.of("--version"))) {
      return;
    }
    List<Class<?>> all = below(parent.getCommand());
    for (Class<?> type : all) {
      if (!words.isEmpty() && words.get(0).equals(type.getAnnotation(Command.class).name())) {
        addTo(add(parent, type), words.subList(1, words.size()));
        return;
      }
    }
    for (Class<?> type : all) {
      addTo(add(parent, type), List.of());
    }
    if (parent.getCommand() instanceof Main) {
      // Only to be listed: they read their flags themselves.
      for (StandIn standIn : StandIn.values()) {
        CommandSpec listed = CommandSpec.create();
        listed.usageMessage().description(standIn.description());
        parent.addSubcommand(standIn.command(), listed);
      }
    }
  }

  private static CommandLine add(CommandLine parent, Class<?> type) {
    CommandLine child = new CommandLine(type);
    parent.addSubcommand(child);
    return child;
  }

  private static List<Class<?>> below(Object command) {
    if (command instanceof Main) {
      return List.of(
          ScanCommand.class,
          DaemonCommand.class,
          StatusCommand.class,
          EventsCommand.class,
          ReloadCommand.class,
          QuarantineCommand.class,
          DbCommand.class);
    } else if (command instanceof QuarantineCommand) {
      return List.of(
          QuarantineCommand.ListItems.class,
          QuarantineCommand.Show.class,
          QuarantineCommand.Restore.class,
          QuarantineCommand.Delete.class);
    } else if (command instanceof DbCommand) {
      return List.of(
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
          DbFillerCommand.class);
    }
    return List.of();
  }
}
