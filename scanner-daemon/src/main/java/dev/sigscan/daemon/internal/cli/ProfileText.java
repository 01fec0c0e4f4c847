package dev.sigscan.daemon.internal.cli;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.internal.report.Profile;
import java.util.List;
import java.util.Locale;

/** Words the result of {@code scan --profile}. */
final class ProfileText {
  private static final int LISTED = 20;
  private static final double NANOS_PER_MILLI = 1e6;

  private ProfileText() {}

  static String of(Profile profile) {
    List<Profile.Cost> costs = profile.costliest(LISTED);
    if (costs.isEmpty()) {
      return "No signature took any time beyond the shared search.";
    }
    StringBuilder text = new StringBuilder("        ms  contents  signature");
    for (Profile.Cost cost : costs) {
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
