package dev.sigscan.internal.scan;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.TypeDetector;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.match.Matcher;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;

/** One scan: what its contents share. */
record Scan(
    Index index,
    TypeDetector detector,
    Matcher matcher,
    ScanOptions options,
    Findings findings,
    Budget budget) {
  /** Below this depth spools hold little memory, since each level has one open. */
  private static final int ROOMY_DEPTH = 3;

  void scan(Content content, Place place) throws IOException {
    if (place.member.size() > options.maxDepth()) {
      findings.add(
          ProblemCode.DEPTH_LIMIT, "nested more than " + options.maxDepth() + " deep", place);
    } else if (!findings.isEnough() && !matcher.isAllowed(content)) {
      try {
        new Layer(this, content, place).scan();
      } catch (RuntimeException e) {
        // Left to an unpacker above, a fault of ours would pass for damage, which may be ignored.
        findings.add(ProblemCode.INTERNAL, e.toString(), place);
      }
    }
  }

  Spool spool(Place place) {
    return new Spool(
        options.spoolFolder(), Spool.USUAL_MEMORY / (place.member.size() < ROOMY_DEPTH ? 1 : 16));
  }
}
