package dev.sigscan.signatures;

import dev.sigscan.Diagnostic;
import dev.sigscan.FeedVersion;
import dev.sigscan.LoadOptions;
import dev.sigscan.internal.load.source.SignatureCatalog;
import dev.sigscan.internal.load.source.SignatureFormats;
import dev.sigscan.internal.load.source.SourceFiles;
import dev.sigscan.internal.load.source.SourceLines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Reads signature files without compiling them. Wherever a method takes {@code sources}, these are
 * files and folders as {@link dev.sigscan.Database#load(List)} takes them.
 */
public final class SignatureFiles {
  private SignatureFiles() {}

  /** Whether the name is that of a signature file, or of a container of them. */
  public static boolean isSignatureFile(Path file) {
    return SignatureFormats.isSource(file.toString());
  }

  /** Whether loading passes over a folder of this name, such as freshclam's {@code tmp.*}. */
  public static boolean isSkippedFolder(Path folder) {
    return SourceFiles.isNeverLoaded(folder);
  }

  /** The signature files at any depth of a folder, sorted. */
  public static List<Path> inFolder(Path folder) throws IOException {
    return List.copyOf(SourceFiles.walk(folder));
  }

  /** The .cvd and .cld files that would be loaded. */
  public static List<Path> official(List<Path> sources) throws IOException {
    return SourceFiles.official(sources);
  }

  /** What {@link dev.sigscan.Database#feedVersion()} would be, read from the headers alone. */
  public static Optional<FeedVersion> feedVersion(List<Path> sources) {
    return SourceFiles.feedVersion(sources);
  }

  /** Hands over the sound entries, in the order in which they are loaded. */
  public static void read(List<Path> sources, LoadOptions options, Consumer<SignatureEntry> entries)
      throws IOException {
    SignatureCatalog.read(sources, options, entry -> SignatureEntry.of(entry).ifPresent(entries));
  }

  /**
   * Parses one line as if it stood in a file of the given name, whose ending says the format.
   *
   * @throws IOException with the reason, unless the line is exactly one sound entry
   */
  public static SignatureEntry parse(String fileName, String line) throws IOException {
    return SignatureCatalog.parse(fileName, line)
        .flatMap(SignatureEntry::of)
        .orElseThrow(() -> new IOException("not a signature"));
  }

  /** Hands over each diagnostic whose line can be read, with the text of that line. */
  public static void readLines(
      List<Path> sources,
      LoadOptions options,
      List<? extends Diagnostic> diagnostics,
      BiConsumer<Diagnostic, String> lines)
      throws IOException {
    SourceLines.read(sources, options, diagnostics, lines);
  }
}
