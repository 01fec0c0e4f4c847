package dev.sigscan.daemon.internal.standin;

import java.util.List;

/**
 * A command line that cannot be followed, with the lines that the original prints for it. They are
 * not yet escaped, and each char is one byte.
 */
final class UsageException extends Exception {
  private static final long serialVersionUID = 1;

  private final String[] lines;
  private final String[] output;

  UsageException(String... lines) {
    this(List.of(), List.of(lines));
  }

  /** The originals print some faults to standard output. */
  UsageException(List<String> output, List<String> lines) {
    super((lines.isEmpty() ? output : lines).get(0));
    this.output = output.toArray(String[]::new);
    this.lines = lines.toArray(String[]::new);
  }

  List<String> output() {
    return List.of(output);
  }

  List<String> lines() {
    return List.of(lines);
  }
}
