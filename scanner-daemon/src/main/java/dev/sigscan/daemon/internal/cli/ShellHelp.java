package dev.sigscan.daemon.internal.cli;

import dev.sigscan.daemon.internal.cli.output.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;

/** Writes the man page and the bash completion at build time, from the commands themselves. */
public final class ShellHelp {
  /** Leaves room for man's indent on a terminal of 80 columns. */
  private static final int WIDTH = 72;

  private ShellHelp() {}

  /** Takes the man page's template, then the man page and the completion script to write. */
  public static void main(String[] args) throws IOException {
    CommandLine commands = new CommandLine(new Main(Terminal.system()));
    Subcommands.addTo(commands, List.of());
    commands.setUsageHelpWidth(WIDTH);
    String template = Files.readString(Path.of(args[0]));
    Files.writeString(Path.of(args[1]), template.replace("@COMMANDS@\n", sections(commands)));
    Files.writeString(Path.of(args[2]), AutoComplete.bash("sigscan", commands));
  }

  private static String sections(CommandLine command) {
    StringBuilder roff = new StringBuilder();
    roff.append(".SS ").append(command.getCommandSpec().qualifiedName()).append("\n.nf\n");
    command.getUsageMessage(Ansi.OFF).lines().forEach(line -> roff.append(literal(line)));
    roff.append(".fi\n");
    command.getSubcommands().values().forEach(child -> roff.append(sections(child)));
    return roff.toString();
  }

  /** The leading {@code \&} keeps roff from reading a dot or an apostrophe as a request. */
  private static String literal(String line) {
    return "\\&" + line.replace("\\", "\\e").replace("-", "\\-") + "\n";
  }
}
