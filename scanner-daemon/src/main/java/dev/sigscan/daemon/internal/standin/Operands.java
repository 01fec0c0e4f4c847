package dev.sigscan.daemon.internal.standin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.daemon.internal.files.GivenPath;
import dev.sigscan.daemon.internal.files.PathList;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The paths that clamscan or clamdscan is asked to scan. */
final class Operands {
  static final String STANDARD_INPUT = "-";

  private Operands() {}

  /** From {@code --file-list}, else the command line, else the working folder. */
  static Optional<List<String>> of(ParsedFlags arguments, Console console, ScanPrinter out)
      throws IOException {
    Optional<String> list = arguments.value("file-list");
    if (list.isEmpty()) {
      Path here = RawPaths.absolute(Path.of(""));
      return Optional.of(
          arguments.operands().isEmpty()
              ? List.of(ParsedFlags.toWord(here))
              : arguments.operands());
    }
    if (!arguments.operands().isEmpty()) {
      out.warn("Only scanning files from --file-list (files passed at cmdline are ignored)");
    }
    try {
      String name = list.get().equals(STANDARD_INPUT) ? "./-" : list.get();
      GivenPath file = new GivenPath(name.getBytes(ISO_8859_1));
      return Optional.of(
          PathList.read(file, console.in()).stream()
              .map(path -> new String(path.spelling(), ISO_8859_1))
              .toList());
    } catch (IOException e) {
      out.error("--file-list: Can't open file " + ParsedFlags.shown(list.get()));
      return Optional.empty();
    }
  }

  static boolean isStandardInput(ParsedFlags arguments, String word) {
    return word.equals(STANDARD_INPUT) && arguments.value("file-list").isEmpty();
  }
}
