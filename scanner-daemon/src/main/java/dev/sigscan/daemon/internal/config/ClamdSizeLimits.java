package dev.sigscan.daemon.internal.config;

import dev.sigscan.ScanOptions;

/** clamd's MaxFileSize and MaxScanSize. It reads no file that is larger than either. */
public record ClamdSizeLimits(long file, long scan) {
  public static final ClamdSizeLimits NONE = new ClamdSizeLimits(Long.MAX_VALUE, Long.MAX_VALUE);

  public ScanOptions applyTo(ScanOptions options) {
    return options.withMaxFileSize(Math.min(file, scan));
  }
}
