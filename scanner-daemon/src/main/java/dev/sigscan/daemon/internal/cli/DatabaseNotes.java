package dev.sigscan.daemon.internal.cli;

import dev.sigscan.Diagnostic;
import java.util.List;
import java.util.Map;

/** Tells which signatures a database left out. */
final class DatabaseNotes {
  private static final int MAX_WARNINGS = 50;

  private DatabaseNotes() {}

  /** A diagnostic in the form that editors can jump to; not yet escaped. */
  static String describe(Diagnostic diagnostic) {
    return place(diagnostic) + ": " + diagnostic.message();
  }

  static String place(Diagnostic diagnostic) {
    return diagnostic.file()
        + (diagnostic.line() > 0 ? ":" + diagnostic.line() : "")
        + (diagnostic.column() > 0 ? ":" + diagnostic.column() : "");
  }

  static void warnOfSkipped(Terminal terminal, List<Diagnostic> diagnostics) {
    diagnostics.stream().limit(MAX_WARNINGS).forEach(d -> terminal.warn("skipped " + describe(d)));
    if (diagnostics.size() > MAX_WARNINGS) {
      int more = diagnostics.size() - MAX_WARNINGS;
      terminal.warn("skipped " + more + " more; 'sigscan db check' lists them");
    }
  }

  static void warnOfUnsupported(Terminal terminal, Map<String, Long> unsupported) {
    if (!unsupported.isEmpty()) {
      terminal.warn(
          "unsupported signatures left out: "
              + total(unsupported)
              + "; 'sigscan db check' lists their kinds");
    }
  }

  static long total(Map<String, Long> countByKind) {
    return countByKind.values().stream().mapToLong(Long::longValue).sum();
  }
}
