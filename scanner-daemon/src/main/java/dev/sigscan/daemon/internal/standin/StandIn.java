package dev.sigscan.daemon.internal.standin;

import dev.sigscan.DatabaseException;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.files.SafeText;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The programs of ClamAV that sigscan stands in for. */
public enum StandIn {
  CLAMSCAN("Scans with clamscan's flags, output and exit status.", 2),
  CLAMDSCAN("Asks a daemon, with clamdscan's flags, output and exit status.", 2),
  CLAMD("Runs the daemon with clamd's flags, configuration and log.", 1);

  private final String description;
  private final int failureStatus;

  StandIn(String description, int failureStatus) {
    this.description = description;
    this.failureStatus = failureStatus;
  }

  public static Optional<StandIn> named(String word) {
    return Arrays.stream(values()).filter(each -> each.command().equals(word)).findAny();
  }

  public String command() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String description() {
    return description;
  }

  /** Returns the exit status. */
  public int run(List<byte[]> words, Console console) {
    try {
      return parseAndRun(words, console);
    } catch (IOException | DatabaseException | ConfigException e) {
      console.note("ERROR: " + SafeText.of(String.valueOf(e.getMessage())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return failureStatus;
  }

  private int parseAndRun(List<byte[]> words, Console console)
      throws IOException, DatabaseException, ConfigException, InterruptedException {
    try {
      List<byte[]> exact = this == CLAMD ? Daemonizer.exactWords(words) : words;
      FlagTable flags = flags();
      ParsedFlags arguments = ParsedFlags.parse(command(), flags, exact);
      if (arguments.has("help")) {
        console.print(
            "Usage: sigscan " + command() + " [FLAG]..." + (this == CLAMD ? "" : " [PATH]..."));
        console.print(description + "\n" + flags.help());
        return 0;
      }
      return switch (this) {
        case CLAMSCAN -> ClamscanCommand.run(arguments, console);
        case CLAMDSCAN -> ClamdscanCommand.run(arguments, console);
        case CLAMD -> ClamdCommand.run(arguments, exact, console);
      };
    } catch (UsageException e) {
      for (String line : e.output()) {
        console.print(ParsedFlags.shown(line));
      }
      e.lines().forEach(line -> console.note(ParsedFlags.shown(line)));
      return failureStatus;
    }
  }

  FlagTable flags() {
    return switch (this) {
      case CLAMSCAN -> FlagTables.clamscan();
      case CLAMDSCAN -> FlagTables.clamdscan();
      case CLAMD -> FlagTables.clamd();
    };
  }
}
