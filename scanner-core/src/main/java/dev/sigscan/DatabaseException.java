package dev.sigscan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** No database could be made: a source is missing or unreadable, or no signature is usable. */
public final class DatabaseException extends Exception {
  private static final long serialVersionUID = 1;

  private final transient List<Diagnostic> diagnostics;

  DatabaseException(String message, List<Diagnostic> diagnostics, @Nullable Throwable cause) {
    super(message, cause);
    this.diagnostics = List.copyOf(diagnostics);
  }

  /** The signatures that had been skipped when loading failed. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
