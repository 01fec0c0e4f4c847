package dev.sigscan.daemon.internal.cli.scan;

import dev.sigscan.Database;
import dev.sigscan.SignatureCost;
import dev.sigscan.daemon.internal.files.SafeText;
import java.util.List;
import java.util.Locale;

/** Words the result of {@code scan --profile}. */
final class ProfileText {
  private static final int LISTED = 20;
  private static final double NANOS_PER_MILLI = 1e6;

  private ProfileText() {}

  static String of(Database database) {
    List<SignatureCost> costs = database.costliest(LISTED);
    if (costs.isEmpty()) {
      return "No signature took any time beyond the shared search.";
    }
    StringBuilder text = new StringBuilder("        ms  contents  signature");
    for (SignatureCost cost : costs) {
      text.append(
          String.format(
              Locale.ROOT,
              "%n%10.3f %9d  %s",
              cost.nanos() / NANOS_PER_MILLI,
              cost.contents(),
              SafeText.of(cost.signature())));
    }
    return text.toString();
  }
}
