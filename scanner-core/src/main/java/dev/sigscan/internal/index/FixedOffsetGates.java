package dev.sigscan.internal.index;

import dev.sigscan.internal.index.gate.Gate;
import dev.sigscan.internal.signature.Offset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The gates that can lie only at a few positions, such as the entry point. Trying them there costs
 * less than searching for them. They are grouped by offset.
 */
public final class FixedOffsetGates {
  /** A gate, and its number in the table. */
  public record Entry(int number, Gate gate) {}

  /** The gates that share one offset. */
  public record Group(Offset span, List<Entry> probes) {}

  private final List<Group> groups = new ArrayList<>();

  FixedOffsetGates(RuleTable table, int targets) {
    Map<Offset, List<Entry>> byOffset = new LinkedHashMap<>();
    for (int number : table.probedGates) {
      if (table.serves(number, targets)) {
        Gate gate = table.gate(number);
        byOffset
            .computeIfAbsent(gate.offset(), offset -> new ArrayList<>())
            .add(new Entry(number, gate));
      }
    }
    byOffset.forEach((offset, probes) -> groups.add(new Group(offset, probes)));
  }

  public List<Group> groups() {
    return groups;
  }
}
