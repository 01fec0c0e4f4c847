package dev.sigscan.internal.match.pattern;

import dev.sigscan.internal.signature.Pattern;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A pattern of one rule, with its gates: what the first pass over a content tells about it. */
public final class LinkedPattern {
  private static final int NONE = -1;
  final Pattern pattern;
  private @Nullable OpenGates open;
  private int[] gates = new int[0];
  private int wholeGate = NONE;

  /** Set when a second pass first needs it. */
  @Nullable PreparedPattern prepared;

  LinkedPattern(Pattern pattern) {
    this.pattern = pattern;
  }

  void link(OpenGates ofItsTable, int gate, boolean whole) {
    open = ofItsTable;
    // A condition may name a term many times.
    if (Arrays.stream(gates).noneMatch(known -> known == gate)) {
      gates = Arrays.copyOf(gates, gates.length + 1);
      gates[gates.length - 1] = gate;
    }
    wholeGate = whole ? gate : wholeGate;
  }

  /** Whether a closed gate shows that it does not occur in the present content. */
  public boolean isAbsent() {
    for (int gate : gates) {
      if (open != null && !open.isOpen(gate)) {
        return true;
      }
    }
    return false;
  }

  /** Its first occurrence, if it is not absent and the first pass has found that already. */
  @Nullable Span firstMatch() {
    return open == null || wholeGate == NONE ? null : open.firstMatch(wholeGate);
  }
}
