package dev.sigscan.daemon.internal.standin;

import java.util.List;

/** A command line that cannot be followed, with the lines that the original prints for it. */
final class UsageException extends Exception {
  private static final long serialVersionUID = 1;

  private final String[] lines;

  UsageException(String... lines) {
    super(lines[0]);
    this.lines = lines.clone();
  }

  List<String> lines() {
    return List.of(lines);
  }
}
