package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.DatabaseException;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.signatures.SignatureEntry;
import dev.sigscan.signatures.SignatureEntry.Kind;
import dev.sigscan.signatures.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sigscan db sample}. */
@Command(
    name = "sample",
    description = "Writes a harmless file that the named signatures hit, and scans it.",
    footer = "%nExit status: 0 if they all hit it, else 2.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DbSampleCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private TestFileFlags file;

  @Parameters(arity = "1..*", paramLabel = "NAME", description = "A name as reports show it.")
  private List<String> given;

  @Override
  public Integer call() throws IOException, DatabaseException {
    Terminal terminal = Terminal.of(command);
    Scanner scanner = file.scanner(terminal);
    Set<String> names = new LinkedHashSet<>();
    given.forEach(name -> names.add(name.replaceFirst("\\.UNOFFICIAL$", "")));
    Map<String, SignatureEntry> signatures = find(names);
    Set<String> hit = new TreeSet<>();
    if (signatures.values().stream().anyMatch(entry -> entry.kind() == Kind.PATTERN)) {
      Files.write(file.output(), TestFiles.sample(List.copyOf(signatures.values())));
      scanner.scan(file.output()).hits().forEach(each -> hit.add(each.signature()));
      terminal.print(
          file.written()
              + "hit by "
              + (hit.isEmpty() ? "nothing" : SafeText.of(String.join(", ", hit))));
    }
    signatures.keySet().removeAll(hit);
    signatures.forEach(
        (name, signature) -> terminal.warn(name + " cannot be sampled: " + reason(signature)));
    return signatures.isEmpty() ? ExitStatus.OK : ExitStatus.FAILED;
  }

  /** Of several signatures with one name, the first that is made of patterns. */
  private Map<String, SignatureEntry> find(Set<String> names) throws IOException {
    Map<String, SignatureEntry> found = new LinkedHashMap<>();
    file.readSignatures(
        entry -> {
          if (entry.givesHits() && names.contains(entry.name())) {
            found.merge(
                entry.name(), entry, (first, next) -> first.kind() == Kind.PATTERN ? first : next);
          }
        });
    for (String name : names) {
      if (!found.containsKey(name)) {
        throw new IOException("no usable signature is named '" + name + "'");
      }
    }
    return found;
  }

  private static String reason(SignatureEntry signature) {
    if (signature.kind() == Kind.HASH) {
      return "it is a hash, which only the original file has";
    }
    return signature.kind() == Kind.PATTERN
        ? "it does not hit the file. It is ignored, clashes with another one named, or needs more than patterns"
        : "it is about what an archive says of a member";
  }
}
