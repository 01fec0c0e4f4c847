package dev.sigscan.daemon.internal.cli;

import dev.sigscan.DatabaseException;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.internal.sample.Sample;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Signature;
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
final class DbSampleCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private TestFileOptions file;

  @Parameters(arity = "1..*", paramLabel = "NAME", description = "A name as reports show it.")
  private List<String> given;

  @Override
  public Integer call() throws IOException, DatabaseException {
    Terminal terminal = Main.terminal(command);
    Scanner scanner = file.scanner(terminal);
    Set<String> names = new LinkedHashSet<>();
    given.forEach(name -> names.add(name.replaceFirst("\\.UNOFFICIAL$", "")));
    Map<String, Signature> signatures = find(names);
    List<Rule> rules =
        signatures.values().stream().filter(Rule.class::isInstance).map(Rule.class::cast).toList();
    Set<String> hit = new TreeSet<>();
    if (!rules.isEmpty()) {
      Files.write(file.output(), Sample.of(rules));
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
  private Map<String, Signature> find(Set<String> names) throws IOException {
    Map<String, Signature> found = new LinkedHashMap<>();
    file.readSignatures(
        entry -> {
          String name = entry.name();
          if (name != null && names.contains(name) && !(found.get(name) instanceof Rule)) {
            found.put(name, entry.signature());
          }
        });
    for (String name : names) {
      if (!found.containsKey(name)) {
        throw new IOException("no usable signature is named '" + name + "'");
      }
    }
    return found;
  }

  private static String reason(Signature signature) {
    if (signature instanceof HashSignature) {
      return "it is a hash, which only the original file has";
    }
    return signature instanceof Rule
        ? "it does not hit the file. It is ignored, clashes with another one named, or needs more than patterns"
        : "it is about what an archive says of a member";
  }
}
