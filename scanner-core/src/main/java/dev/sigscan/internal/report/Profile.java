package dev.sigscan.internal.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The time that scans have spent on each signature, once it is started. Thread-safe. */
public final class Profile {
  /** The time of one signature, and in how many contents it had to be looked at. */
  public record Cost(String signature, long nanos, long contents) {}

  private final Map<String, Cost> costs = new ConcurrentHashMap<>();
  private volatile boolean running;

  public Profile start() {
    running = true;
    return this;
  }

  public boolean isRunning() {
    return running;
  }

  public void add(Cost cost) {
    costs.merge(
        cost.signature(),
        cost,
        (one, other) ->
            new Cost(
                one.signature(), one.nanos() + other.nanos(), one.contents() + other.contents()));
  }

  public List<Cost> costliest(int count) {
    return costs.values().stream()
        .sorted(Comparator.comparingLong(Cost::nanos).reversed())
        .limit(count)
        .toList();
  }
}
