package dev.sigscan.daemon.internal.standin;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.standin.FlagTable.Flag;
import dev.sigscan.daemon.internal.standin.FlagTable.Use;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Keeps the manual's table of the stand-ins' flags in step with the code. */
class ManualFlagTableTest {
  @Test
  void theManualSaysWhatBecomesOfEveryFlag() throws IOException {
    List<String> manual =
        Files.readAllLines(Path.of("../docs/stand-ins.md")).stream()
            .filter(line -> line.startsWith("| `clam"))
            .toList();

    assertThat(manual).containsExactlyElementsOf(rows());
  }

  private static List<String> rows() {
    List<String> rows = new ArrayList<>();
    for (StandIn program : StandIn.values()) {
      for (Use use : Use.values()) {
        List<Flag> flags = program.flags().all().stream().filter(f -> f.use() == use).toList();
        if (!flags.isEmpty()) {
          rows.add(
              "| `%s` | %s | %s |"
                  .formatted(program.command(), treatment(use), cell(program, flags)));
        }
      }
    }
    return rows;
  }

  private static String cell(StandIn program, List<Flag> flags) {
    List<String> rest = new ArrayList<>(names(StandIn.CLAMSCAN.flags().all()));
    rest.removeAll(
        names(program.flags().all().stream().filter(f -> f.use() != Use.WARNED).toList()));
    if (program == StandIn.CLAMDSCAN && names(flags).equals(rest)) {
      return "Every other flag of clamscan";
    }
    return flags.stream()
        .map(f -> "`--" + f.name() + "`" + (f.letter().isEmpty() ? "" : " (`-" + f.letter() + "`)"))
        .collect(joining(", "));
  }

  private static List<String> names(List<Flag> flags) {
    return flags.stream().map(Flag::name).toList();
  }

  private static String treatment(Use use) {
    return switch (use) {
      case HONOURED -> "Honoured";
      case NO_EFFECT -> "Accepted; changes no verdict";
      case WARNED -> "Ignored with a warning";
      case ALWAYS_ON -> "Always on; refused with `=no`";
      case ALWAYS_OFF -> "Refused, unless with `=no`";
      case OWN -> "Added, as for [`daemon`](configuration.md#keys)";
    };
  }
}
