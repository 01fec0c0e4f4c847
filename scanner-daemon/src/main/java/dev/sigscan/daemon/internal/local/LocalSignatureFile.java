package dev.sigscan.daemon.internal.local;

import dev.sigscan.daemon.internal.files.DurableFiles;
import dev.sigscan.daemon.internal.files.FailureText;
import dev.sigscan.signatures.SignatureEntry;
import dev.sigscan.signatures.SignatureFiles;
import dev.sigscan.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** One of the signature files that the commands write: a version line, then an entry a line. */
final class LocalSignatureFile {
  private static final String HEADER = "# sigscan local changes, format 1";
  private static final int MAX_CHARS = 64 << 20;

  private final Path folder;
  private final Path path;
  private final String name;

  LocalSignatureFile(Path folder, String name) {
    this.folder = folder;
    this.path = folder.resolve(name);
    this.name = name;
  }

  /** The lines after the version line, with any comments that an admin has put in. */
  List<String> read() throws IOException {
    List<String> lines;
    try (InputStream in = Files.newInputStream(path)) {
      lines = SavedText.readAll(in, MAX_CHARS).lines().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw FailureText.cannot("read", path, e);
    }
    if (lines.isEmpty() || !lines.get(0).strip().equals(HEADER)) {
      throw new IOException(
          path + " does not begin with '" + HEADER + "', so this release leaves it alone");
    }
    return lines.subList(1, lines.size());
  }

  /** Replaces the file in one step that survives a crash. Without lines there is no file. */
  void write(List<String> lines) throws IOException {
    try {
      Files.createDirectories(folder);
      if (lines.isEmpty()) {
        Files.deleteIfExists(path);
      } else {
        replace(HEADER + "\n" + String.join("\n", lines) + "\n");
      }
      DurableFiles.sync(folder);
      DurableFiles.sync(folder.resolve(".."));
    } catch (IOException e) {
      throw FailureText.cannot("write", path, e);
    }
  }

  /**
   * Reads a line as the loader will.
   *
   * @throws IOException with the reason, if it is not exactly one sound entry
   */
  SignatureEntry parse(String line) throws IOException {
    return SignatureFiles.parse(name, line);
  }

  /** The lines whose entry passes a test. */
  List<String> find(Predicate<SignatureEntry> wanted) throws IOException {
    List<String> found = new ArrayList<>();
    for (String line : read()) {
      try {
        if (wanted.test(parse(line))) {
          found.add(line);
        }
      } catch (IOException notAnEntry) {
        // A comment, or a fault that loading has reported.
      }
    }
    return found;
  }

  private void replace(String text) throws IOException {
    // The loader passes over this ending, and the next change reuses what a crash has left.
    Path draft = folder.resolve("change.tmp");
    try {
      Files.writeString(draft, text);
      DurableFiles.sync(draft);
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
