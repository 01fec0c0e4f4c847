package dev.sigscan.daemon.internal.cli.output;

import dev.sigscan.Diagnostic;
import java.util.List;
import java.util.Map;

/** Tells which signatures a database left out. */
public final class DatabaseWarnings {
  private static final int MAX_WARNINGS = 50;

  private DatabaseWarnings() {}

  /** A diagnostic in the form that editors can jump to; not yet escaped. */
  static String describe(Diagnostic diagnostic) {
    return place(diagnostic) + ": " + diagnostic.message();
  }

  public static String place(Diagnostic diagnostic) {
    return diagnostic.file()
        + (diagnostic.line() > 0 ? ":" + diagnostic.line() : "")
        + (diagnostic.column() > 0 ? ":" + diagnostic.column() : "");
  }

  public static void warnOfSkipped(Terminal terminal, List<Diagnostic> diagnostics) {
    diagnostics.stream().limit(MAX_WARNINGS).forEach(d -> terminal.warn("skipped " + describe(d)));
    if (diagnostics.size() > MAX_WARNINGS) {
      int more = diagnostics.size() - MAX_WARNINGS;
      terminal.warn("skipped " + more + " more; 'sigscan db check' lists them");
    }
  }

  public static void warnOfUnsupported(Terminal terminal, Map<String, Long> unsupported) {
    if (!unsupported.isEmpty()) {
      terminal.warn(
          "unsupported signatures left out: "
              + total(unsupported)
              + "; 'sigscan db check' lists their kinds");
    }
  }

  public static long total(Map<String, Long> countByKind) {
    return countByKind.values().stream().mapToLong(Long::longValue).sum();
  }
}
