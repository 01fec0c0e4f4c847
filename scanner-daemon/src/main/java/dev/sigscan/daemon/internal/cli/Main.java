package dev.sigscan.daemon.internal.cli;

import dev.sigscan.daemon.internal.cli.options.RawArguments;
import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.Failures;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.GivenPath;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.JnaPreloader;
import dev.sigscan.daemon.internal.standin.StandIn;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code sigscan} command. */
@Command(
    name = "sigscan",
    description = "Scans files for known signatures.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT)
public final class Main implements Terminal.Holder {
  private final Terminal terminal;

  Main(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    int status = ExitStatus.FAILED;
    try {
      if (List.of(args).indexOf("clamd") == 0) {
        // JNA would unpack itself below the home, which for the user clamav holds the feed.
        System.getProperties().putIfAbsent("jna.tmpdir", System.getProperty("java.io.tmpdir"));
      }
      if (readsFiles(List.of(args))) {
        JnaPreloader.start();
      }
      status = run(Terminal.system(), RawArguments.recover(args));
    } catch (RuntimeException | Error e) {
      System.err.println("sigscan: " + SafeText.of(Failures.describe(e)));
    } finally {
      // Left to itself the JVM answers a crash with status 1, which here means "infected".
      System.exit(status);
    }
  }

  private static boolean readsFiles(List<String> args) {
    return !args.isEmpty()
        && List.of("scan", "daemon", "clamscan", "clamdscan", "clamd").contains(args.get(0));
  }

  static int run(Terminal terminal, String... args) {
    Optional<StandIn> standIn = Arrays.stream(args).findFirst().flatMap(StandIn::named);
    if (standIn.isPresent()) {
      return standIn
          .get()
          .run(Arrays.stream(args).skip(1).map(RawArguments::encode).toList(), terminal);
    }
    // picocli would load these types to offer converters, and look for Groovy.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    PrintWriter help = terminal.helpWriter();
    CommandLine commands = new CommandLine(new Main(terminal));
    Subcommands.addTo(commands, List.of(args));
    int status =
        commands
            .setExpandAtFiles(false)
            .registerConverter(Path.class, text -> RawArguments.path(text).path())
            .registerConverter(GivenPath.class, RawArguments::path)
            .setOut(help)
            .setColorScheme(CommandLine.Help.defaultColorScheme(terminal.ansi()))
            .setParameterExceptionHandler((e, unused) -> explainUsage(terminal, e))
            .setExecutionExceptionHandler((e, command, parsed) -> Failures.explain(terminal, e))
            .setExitCodeExceptionMapper(e -> ExitStatus.FAILED)
            .execute(args);
    return help.checkError() ? ExitStatus.FAILED : status;
  }

  @Override
  public Terminal terminal() {
    return terminal;
  }

  private static int explainUsage(Terminal terminal, ParameterException e) {
    terminal.warn(String.valueOf(e.getMessage()).replaceFirst("^Error: ", ""));
    if (e instanceof UnmatchedArgumentException unknown) {
      Suggestions.of(unknown).ifPresent(terminal::note);
    }
    terminal.note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.FAILED;
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"sigscan " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
