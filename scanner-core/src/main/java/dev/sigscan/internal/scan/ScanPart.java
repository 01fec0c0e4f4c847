package dev.sigscan.internal.scan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a scan that one thread does. Its {@link PartSequence} guards the fields, and holds
 * back here what the part spends and finds while earlier parts are unfinished.
 */
final class ScanPart {
  /** Whether all earlier parts are finished, so that nothing is held back any more. */
  volatile boolean leading;

  @Nullable ScanPart next;
  boolean finished;
  @Nullable Throwable failure;

  long members;
  long bytes;
  final List<Runnable> findings = new ArrayList<>(0);

  /** About how many hits, problems and names the findings hold. */
  long entries;
}
