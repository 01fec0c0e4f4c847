package dev.sigscan;

import dev.sigscan.internal.scan.ScanProgress;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Lets another thread watch one scan, stop it, and report on it if it never returns.
 *
 * <p>A scan heeds its own time limit, but a decoder that loops without reading cannot. A service
 * that must always answer runs each scan through {@link #run}, and has a watchdog poll {@link
 * #overdue()}.
 */
public final class ScanMonitor {
  private final ScanProgress progress = new ScanProgress();

  /** A monitor for one scan. */
  public ScanMonitor() {}

  /** Runs {@code scan}, which makes one call of a {@link Scanner}, on this thread. */
  public Report run(Supplier<Report> scan) {
    return progress.follow(scan);
  }

  /** The path of the scanned file; empty for content without a name. */
  public String path() {
    return progress.path();
  }

  /**
   * How long the scan is past its time limit, or zero. A scan is not late while it waits for its
   * stream, or goes on reading the content's own bytes.
   */
  public Duration overdue() {
    return progress.overdue();
  }

  /**
   * Makes the scan fail at its next read. Call it before interrupting the scan's thread: a read by
   * an interrupted thread would close the file.
   */
  public void abandon() {
    progress.abandon();
  }

  /** The report of an abandoned scan that was late: infected if it has a hit, else incomplete. */
  public Report late(Problem reason) {
    return progress.late(reason);
  }

  /** The report of an abandoned scan that is no longer wanted. */
  public Report cancelled() {
    return progress.cancelled();
  }
}
