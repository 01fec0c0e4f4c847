package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;
import dev.sigscan.Verdict;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;

/** Counts the scans since the start, requested and watched alike. */
final class ScanCounts implements ScanObserver {
  private final Map<Verdict, LongAdder> verdicts = new EnumMap<>(Verdict.class);
  private final LongAdder answeredOk = new LongAdder();

  ScanCounts() {
    for (Verdict verdict : Verdict.values()) {
      verdicts.put(verdict, new LongAdder());
    }
  }

  @Override
  public void requested(RequestedScan scan, long startedAt) {
    count(scan.report());
  }

  @Override
  public void watched(Report report, long queuedAt, long startedAt) {
    count(report);
  }

  @Override
  public void answeredOk() {
    answeredOk.increment();
  }

  ServiceStatus.Scans snapshot() {
    Map<Verdict, Long> counts = new EnumMap<>(Verdict.class);
    verdicts.forEach((verdict, count) -> counts.put(verdict, count.sum()));
    return new ServiceStatus.Scans(counts, answeredOk.sum());
  }

  private void count(Report report) {
    Objects.requireNonNull(verdicts.get(report.verdict())).increment();
  }
}
