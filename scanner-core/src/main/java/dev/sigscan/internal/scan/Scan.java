package dev.sigscan.internal.scan;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.TypeDetector;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.match.Matcher;
import dev.sigscan.internal.report.Heuristic;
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
    } else if (content.size() > options.maxFileSize()) {
      findings.add(
          ProblemCode.FILE_SIZE_LIMIT, "larger than " + options.maxFileSize() + " bytes", place);
      if (!place.member.isEmpty()) {
        scan(content.slice(0, options.maxFileSize()), place);
      }
    } else if (!findings.isEnough() && !matcher.isAllowed(content)) {
      try {
        new Layer(this, content, place).scan();
      } catch (RuntimeException e) {
        // Left to a reader above, a fault of ours would pass for damage, which may be ignored.
        System.getLogger(Scan.class.getName())
            .log(System.Logger.Level.WARNING, "A fault of sigscan ended the scan of a content", e);
        findings.add(
            ProblemCode.INTERNAL, "a fault of sigscan itself ended the scan; see the log", place);
      }
    }
  }

  /** Reports a trait, if that is asked for. A program that is only guessed at may look broken. */
  void alert(Heuristic trait, Place place) {
    if (options.alerts().contains(trait.alert())
        && !index.ignored().contains(trait.hitName())
        && !(trait == Heuristic.BROKEN_EXECUTABLE && place.guessed)) {
      findings.add(trait, place);
    }
  }

  /** Scans a member, and lists it if a tree is wanted. */
  void scanMember(Content content, Place place) throws IOException {
    int turn = options.tree() ? findings.tree().begin() : 0;
    if (content.size() > 0) {
      scan(content, place);
    } else {
      place.typeName = "empty";
    }
    if (options.tree()) {
      list(turn, content, place);
    }
  }

  private void list(int turn, Content content, Place place) throws IOException {
    // An embedded file ends where its reader stopped. With nothing read of it, it was chance.
    long size = place.embedded && place.coverage.end() > 0 ? place.coverage.end() : content.size();
    if (!place.embedded || place.matched || !findings.tree().isLeaf(turn)) {
      findings.tree().end(turn, place, content.slice(0, size));
    }
  }

  Spool spool(Place place) {
    return new Spool(
        options.spoolFolder(), Spool.USUAL_MEMORY / (place.member.size() < ROOMY_DEPTH ? 1 : 16));
  }
}
