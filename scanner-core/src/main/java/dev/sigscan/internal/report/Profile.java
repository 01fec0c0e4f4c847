package dev.sigscan.internal.report;

import dev.sigscan.SignatureCost;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The time that scans have spent on each signature, once it is started. Thread-safe. */
public final class Profile {
  private final Map<String, SignatureCost> costs = new ConcurrentHashMap<>();
  private volatile boolean running;

  public void start() {
    running = true;
  }

  public boolean isRunning() {
    return running;
  }

  public void add(SignatureCost cost) {
    costs.merge(
        cost.signature(),
        cost,
        (one, other) ->
            new SignatureCost(
                one.signature(), one.nanos() + other.nanos(), one.contents() + other.contents()));
  }

  public List<SignatureCost> costliest(int count) {
    return costs.values().stream()
        .sorted(Comparator.comparingLong(SignatureCost::nanos).reversed())
        .limit(count)
        .toList();
  }
}
