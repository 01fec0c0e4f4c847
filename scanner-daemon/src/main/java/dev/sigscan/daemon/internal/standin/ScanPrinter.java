package dev.sigscan.daemon.internal.standin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.linux.file.AppendOnlyFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The output and log file of clamscan or clamdscan, under flags such as {@code --quiet} and {@code
 * --infected}.
 */
final class ScanPrinter implements Closeable {
  private static final int LOG_MODE = 0640;

  private final Console console;
  private final boolean quiet;
  private final boolean onlyInfected;
  private final boolean errorsToOutput;
  private final OutputStream log;

  ScanPrinter(ParsedFlags arguments, Console console) throws UsageException {
    this(arguments, console, openLog(arguments));
  }

  private ScanPrinter(ParsedFlags arguments, Console console, OutputStream log) {
    this.console = console;
    quiet = arguments.has("quiet");
    onlyInfected = arguments.has("infected");
    errorsToOutput = arguments.has("stdout");
    this.log = log;
  }

  /** For what the original does before it opens its log. */
  static ScanPrinter unlogged(ParsedFlags arguments, Console console) {
    return new ScanPrinter(arguments, console, OutputStream.nullOutputStream());
  }

  private static OutputStream openLog(ParsedFlags arguments) throws UsageException {
    Optional<Path> file = arguments.path("log");
    try {
      return file.isEmpty()
          ? OutputStream.nullOutputStream()
          : AppendOnlyFile.open(file.get(), LOG_MODE, Optional.empty());
    } catch (IOException e) {
      throw new UsageException(
          List.of(
              "ERROR: Failed to open log file "
                  + arguments.value("log").orElseThrow()
                  + ": "
                  + Errno.text(e)),
          List.of("ERROR: Problem with internal logger."));
    }
  }

  /** A line for the output and the log. */
  void say(String line) throws IOException {
    show(line);
    log(line);
  }

  /** The same, unless only infected files are wanted. */
  void sayUnlessOnlyInfected(String line) throws IOException {
    if (!onlyInfected) {
      say(line);
    }
  }

  /** A line for the output alone. */
  void show(String line) throws IOException {
    if (!quiet) {
      console.print(line);
    }
  }

  void log(String line) throws IOException {
    log.write((line + "\n").getBytes(UTF_8));
  }

  void warn(String message) throws IOException {
    if (!quiet) {
      complain("WARNING: " + message);
    }
    log("WARNING: " + message);
  }

  void error(String message) throws IOException {
    complain("ERROR: " + message);
    log("ERROR: " + message);
  }

  /** No flag hides this or moves it to the output, which stays as the original's. */
  void alwaysWarn(String line) throws IOException {
    console.note("WARNING: " + line);
    log("WARNING: " + line);
  }

  private void complain(String line) throws IOException {
    if (errorsToOutput) {
      console.print(line);
    } else {
      console.note(line);
    }
  }

  @Override
  public void close() throws IOException {
    log.close();
  }
}
