package dev.sigscan.internal.match;

import dev.sigscan.SignatureCost;
import dev.sigscan.internal.report.Profile;
import dev.sigscan.internal.signature.Rule;
import java.util.List;

/** Measures how much of one content's time goes to each rule, if profiling is on. */
final class RuleTimer {
  private final Profile profile;
  private final boolean running;
  private long last;

  RuleTimer(Profile profile) {
    this.profile = profile;
    running = profile.isRunning();
    lap();
  }

  /** Charges the time since the last call, which was spent on deciding a rule. */
  void charge(Rule rule, int contents) {
    if (running) {
      profile.add(new SignatureCost(rule.name(), lap(), contents));
    }
  }

  /** Charges the time of a pass to the rules that made it necessary, in equal shares. */
  void chargeEqually(List<PreparedRule> rules) {
    if (running) {
      long nanos = lap();
      rules.forEach(
          each -> profile.add(new SignatureCost(each.rule().name(), nanos / rules.size(), 0)));
    }
  }

  private long lap() {
    long before = last;
    last = running ? System.nanoTime() : 0;
    return last - before;
  }
}
