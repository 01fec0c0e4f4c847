package dev.sigscan.daemon.internal.watch;

/** How strong the reason to scan a file is, weakest first. */
enum ScanPriority {
  /** It may have changed; what is remembered of it decides. */
  CHECK,
  /** It was written to. Its times need not show that, because they are coarse. */
  WRITTEN,
  /** It has been changing for so long that it is owed a report, even if it changes again. */
  OVERDUE;

  ScanPriority max(ScanPriority other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
