package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.DatabaseException;
import dev.sigscan.Report;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.signatures.TestFiles;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code sigscan db filler}. */
@Command(
    name = "filler",
    description =
        "Writes the smallest bytes that hold none of the literal patterns, and scans them.",
    footer = "%nExit status: 0 if the file is clean, else 2.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DbFillerCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private TestFileFlags file;

  @Option(names = "--length", paramLabel = "N", required = true, description = "How many bytes.")
  private long length;

  @Override
  public Integer call() throws IOException, DatabaseException {
    if (length < 0) {
      throw new ParameterException(command.commandLine(), "--length must not be negative");
    }
    Terminal terminal = Terminal.of(command);
    Scanner scanner = file.scanner(terminal);
    TestFiles.writeFiller(file.sources(), file.loadOptions(), length, file.output());
    Report report = scanner.scan(file.output());
    terminal.print(file.written() + report.verdict().name().toLowerCase(Locale.ROOT));
    report
        .hits()
        .forEach(
            hit -> terminal.warn(hit.signature() + " hits it; only literal patterns are avoided"));
    report.problems().forEach(problem -> terminal.warn(problem.message()));
    return report.verdict() == Verdict.CLEAN ? ExitStatus.OK : ExitStatus.FAILED;
  }
}
