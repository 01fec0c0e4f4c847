package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Passes each call on to all observers that have been added. */
final class ScanObservers implements ScanObserver {
  private final List<ScanObserver> all = new CopyOnWriteArrayList<>();

  void add(ScanObserver observer) {
    all.add(observer);
  }

  @Override
  public void requested(RequestedScan scan, long startedAt) {
    all.forEach(observer -> observer.requested(scan, startedAt));
  }

  @Override
  public void watched(Report report, long queuedAt, long startedAt) {
    all.forEach(observer -> observer.watched(report, queuedAt, startedAt));
  }

  @Override
  public void answeredOk() {
    all.forEach(ScanObserver::answeredOk);
  }
}
