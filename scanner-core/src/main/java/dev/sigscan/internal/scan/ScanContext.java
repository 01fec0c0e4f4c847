package dev.sigscan.internal.scan;

import dev.sigscan.ProblemCode;
import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.TypeDetector;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.match.ContentMatcher;
import dev.sigscan.internal.report.Heuristic;
import java.io.IOException;

/**
 * What all files, members and views of one scan share: the database, the options, the limits and
 * the findings.
 */
record ScanContext(
    Index index,
    TypeDetector detector,
    ContentMatcher matcher,
    ScanOptions options,
    Findings findings,
    UnpackBudget budget) {
  /** Below this depth spools hold little memory, since each level has one open. */
  private static final int ROOMY_DEPTH = 3;

  void scan(Content content, ContentLocation location) throws IOException {
    if (location.member.size() > options.maxDepth()) {
      findings.add(
          ProblemCode.DEPTH_LIMIT, "nested more than " + options.maxDepth() + " deep", location);
    } else if (content.size() > options.maxFileSize()) {
      findings.add(
          ProblemCode.FILE_SIZE_LIMIT, "larger than " + options.maxFileSize() + " bytes", location);
      if (!location.member.isEmpty()) {
        scan(content.slice(0, options.maxFileSize()), location);
      }
    } else if (!findings.isEnough() && !matcher.isAllowed(content)) {
      try {
        new ContentScan(this, content, location).scan();
      } catch (RuntimeException e) {
        // Left to a reader above, a fault of ours would pass for damage, which may be ignored.
        System.getLogger(ScanContext.class.getName())
            .log(System.Logger.Level.WARNING, "A fault of sigscan ended the scan of a content", e);
        findings.add(
            ProblemCode.INTERNAL,
            "a fault of sigscan itself ended the scan; see the log",
            location);
      }
    }
  }

  /** Reports a trait, if that is asked for. A program that is only guessed at may look broken. */
  void alert(Heuristic trait, ContentLocation location) {
    if (options.alerts().contains(trait.alert())
        && !index.ignored().contains(trait.hitName())
        && !(trait == Heuristic.BROKEN_EXECUTABLE && location.guessed)) {
      findings.add(trait, location);
    }
  }

  /** Scans a member, and lists it if a tree is wanted. */
  void scanMember(Content content, ContentLocation location) throws IOException {
    int turn = options.tree() ? findings.tree().begin() : 0;
    if (content.size() > 0) {
      scan(content, location);
    } else {
      location.typeName = "empty";
    }
    if (options.tree()) {
      list(turn, content, location);
    }
  }

  private void list(int turn, Content content, ContentLocation location) throws IOException {
    // An embedded file ends where its reader stopped. With nothing read of it, it was chance.
    long size =
        location.embedded && location.coverage.end() > 0 ? location.coverage.end() : content.size();
    if (!location.embedded || location.matched || !findings.tree().isLeaf(turn)) {
      findings.tree().end(turn, location, content.slice(0, size));
    }
  }

  Spool spool(ContentLocation location) {
    return new Spool(
        options.spoolFolder(),
        Spool.USUAL_MEMORY / (location.member.size() < ROOMY_DEPTH ? 1 : 16));
  }
}
