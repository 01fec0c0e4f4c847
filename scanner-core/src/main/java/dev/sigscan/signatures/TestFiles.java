package dev.sigscan.signatures;

import dev.sigscan.LoadOptions;
import dev.sigscan.internal.authoring.Filler;
import dev.sigscan.internal.authoring.SampleBuilder;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Makes harmless files with which to try signatures. Only a scan proves that one does its job. */
public final class TestFiles {
  private TestFiles() {}

  /**
   * Bytes that the {@linkplain SignatureEntry.Kind#PATTERN pattern} entries among these should hit.
   * For a few plain literals, this is the shortest string that holds them all.
   *
   * @throws IOException if it would be larger than 256 MiB
   */
  public static byte[] sample(List<SignatureEntry> entries) throws IOException {
    return SampleBuilder.of(entries.stream().flatMap(TestFiles::rule).toList());
  }

  /**
   * Writes the smallest {@code length} bytes, in dictionary order, that hold none of the sources'
   * literal patterns.
   *
   * @throws IOException if there are no such bytes; the output is then left as it was
   */
  public static void writeFiller(List<Path> sources, LoadOptions options, long length, Path output)
      throws IOException {
    Set<MaskedBytes> literals = new HashSet<>();
    SignatureFiles.read(
        sources,
        options,
        entry -> literals(entry).filter(each -> each.length() <= length).forEach(literals::add));
    Filler filler = new Filler(literals.stream().map(each -> each.copy(0, each.length())).toList());
    if (!filler.exists(length)) {
      throw new IOException(
          "no filler exists: every file of "
              + Plural.of(length, "byte")
              + " holds a literal pattern");
    }
    try (OutputStream out = Files.newOutputStream(output)) {
      filler.write(length, out);
    }
  }

  private static Stream<Rule> rule(SignatureEntry entry) {
    return entry.signature() instanceof Rule rule ? Stream.of(rule) : Stream.empty();
  }

  private static Stream<MaskedBytes> literals(SignatureEntry entry) {
    return rule(entry)
        .flatMap(rule -> rule.terms().stream())
        .flatMap(
            term ->
                term instanceof Term.Patterns patterns
                    ? patterns.variants().stream()
                    : Stream.empty())
        .flatMap(pattern -> Stream.ofNullable(pattern.literal()));
  }
}
