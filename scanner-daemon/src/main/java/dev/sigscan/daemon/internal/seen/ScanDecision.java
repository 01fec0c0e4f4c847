package dev.sigscan.daemon.internal.seen;

import dev.sigscan.Report;
import dev.sigscan.daemon.internal.files.ScanRunner;
import java.nio.channels.FileChannel;
import java.util.function.BiFunction;

/** The decision whether a watched file needs a scan, with the scan to run if it does. */
public final class ScanDecision {
  private final boolean skip;
  private final FileStamp stamp;
  private final long fingerprint;
  private final BiFunction<FileChannel, ScanRunner, Report> scan;

  /** A report, with what {@link SeenFiles#record} has to know of its scan. */
  public record FingerprintedReport(Report report, long fingerprint, boolean settled) {}

  ScanDecision(
      boolean skip,
      FileStamp stamp,
      long fingerprint,
      BiFunction<FileChannel, ScanRunner, Report> scan) {
    this.skip = skip;
    this.stamp = stamp;
    this.fingerprint = fingerprint;
    this.scan = scan;
  }

  /** Whether the file is unchanged, and was scanned with this database and these settings. */
  public boolean skip() {
    return skip;
  }

  /** Gives the report of the current database. */
  public FingerprintedReport scan(FileChannel file, ScanRunner runner) {
    boolean settled = stamp.awaitNextTick();
    return new FingerprintedReport(scan.apply(file, runner), fingerprint, settled);
  }
}
