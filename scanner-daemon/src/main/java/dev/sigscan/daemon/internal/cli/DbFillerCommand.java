package dev.sigscan.daemon.internal.cli;

import dev.sigscan.DatabaseException;
import dev.sigscan.Report;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import dev.sigscan.internal.automaton.Filler;
import dev.sigscan.internal.signature.Bytes;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.internal.text.Plural;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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
final class DbFillerCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private TestFileOptions file;

  @Option(names = "--length", paramLabel = "N", required = true, description = "How many bytes.")
  private long length;

  @Override
  public Integer call() throws IOException, DatabaseException {
    if (length < 0) {
      throw new ParameterException(command.commandLine(), "--length must not be negative");
    }
    Terminal terminal = Main.terminal(command);
    Scanner scanner = file.scanner(terminal);
    Filler filler = new Filler(literals());
    if (!filler.exists(length)) {
      throw new IOException(
          "no filler exists: every file of "
              + Plural.of(length, "byte")
              + " holds a literal pattern");
    }
    try (OutputStream out = Files.newOutputStream(file.output())) {
      filler.write(length, out);
    }
    Report report = scanner.scan(file.output());
    terminal.print(file.written() + report.verdict().name().toLowerCase(Locale.ROOT));
    report
        .hits()
        .forEach(
            hit -> terminal.warn(hit.signature() + " hits it; only literal patterns are avoided"));
    report.problems().forEach(problem -> terminal.warn(problem.message()));
    return report.verdict() == Verdict.CLEAN ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private List<byte[]> literals() throws IOException {
    Set<Bytes> literals = new HashSet<>();
    file.readSignatures(
        entry -> {
          if (entry.signature() instanceof Rule rule) {
            rule.terms().stream()
                .flatMap(
                    term ->
                        term instanceof Term.Patterns patterns
                            ? patterns.variants().stream()
                            : Stream.empty())
                .flatMap(pattern -> Stream.ofNullable(pattern.literal()))
                .filter(literal -> literal.length() <= length)
                .forEach(literals::add);
          }
        });
    return literals.stream().map(literal -> literal.copy(0, literal.length())).toList();
  }
}
