package dev.sigscan.daemon.internal.files;

import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import java.util.function.Supplier;

/** Runs one call of a scanner, and may answer in its place if it does not end. */
public interface ScanRunner {

  /**
   * The problem of a scan whose thread is lost. Scanning the same file again would lose another.
   */
  Problem STUCK =
      Problem.of(
          ProblemCode.TIME_LIMIT, "the scan ran past its time limit and could not be stopped");

  /** Open the content outside {@code scan}, which may run on another thread and never return. */
  Report run(Supplier<Report> scan);
}
