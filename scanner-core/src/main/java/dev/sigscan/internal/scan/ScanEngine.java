package dev.sigscan.internal.scan;

import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.TypeDetector;
import dev.sigscan.internal.filetype.TypeRule;
import dev.sigscan.internal.format.registry.FormatRegistry;
import dev.sigscan.internal.load.LoadedSignatures;
import dev.sigscan.internal.match.ContentMatcher;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;

/** A loaded database, with the matchers that scans borrow. Thread-safe. */
public final class ScanEngine {
  private final LoadedSignatures database;
  private final TypeDetector detector;
  private final SharingLimits sharing;
  private final Deque<ContentMatcher> idle = new ConcurrentLinkedDeque<>();

  public ScanEngine(LoadedSignatures database) {
    this(database, SharingLimits.USUAL);
  }

  ScanEngine(LoadedSignatures database, SharingLimits sharing) {
    this.database = database;
    this.sharing = sharing;
    detector =
        new TypeDetector(
            database.index().magics().stream()
                .map(
                    magic ->
                        new TypeRule(
                            magic.offset(),
                            magic.bytes().copy(0, magic.bytes().length()),
                            magic.type()))
                .toList(),
            FormatRegistry.typeRules());
  }

  public LoadedSignatures database() {
    return database;
  }

  public Report scan(Content content, ScanOptions options) {
    return scan(content, options, findings -> {});
  }

  /** Scans a regular file from its start, and notices if it grows meanwhile. */
  public Report scan(FileChannel file, ScanOptions options) {
    try {
      Content content = Content.of(file);
      if (content.size() == 0 && file.read(ByteBuffer.allocate(1), 0) > 0) {
        // Files under /proc have bytes but no size.
        return scan(Channels.newInputStream(file.position(0)), options);
      }
      return scan(
          content,
          options,
          findings -> {
            if (file.size() > content.size()) {
              findings.add(Problem.of(ProblemCode.CHANGED, "the file grew during the scan"));
            }
          });
    } catch (IOException e) {
      return failure(Problem.of(e));
    }
  }

  public Report scan(InputStream stream, ScanOptions options) {
    try (Spool spool = new Spool(options.spoolFolder(), Spool.USUAL_MEMORY)) {
      stream.transferTo(spool);
      return scan(spool.content(), options);
    } catch (IOException e) {
      return failure(Problem.of(e));
    }
  }

  private Report scan(Content content, ScanOptions options, FinalCheck check) {
    return scan(content, options, check, options.helpers());
  }

  private Report scan(
      Content content, ScanOptions options, FinalCheck check, Optional<Executor> helpers) {
    Findings findings = new Findings(options.mode());
    try {
      UnpackBudget budget = new UnpackBudget(options, content.size());
      Content followed = ScanProgress.announce(content, database.id(), options, findings, budget);
      PartSequence parts = new PartSequence(budget, sharing);
      scanAllParts(
          new SharedScan(
              this,
              options,
              findings,
              budget,
              parts,
              helpers.map(executor -> new MemberHelpers(executor, parts, sharing))),
          followed);
      budget.checkCancelled();
      check.run(findings);
    } catch (Findings.Enough e) {
      // The one hit that was wanted is in the findings.
    } catch (PartSequence.Repeat e) {
      return scan(content, options, check, Optional.empty());
    } catch (LimitException e) {
      findings.add(Problem.of(e.code(), String.valueOf(e.getMessage())));
    } catch (IOException e) {
      findings.fail(Problem.of(e));
    }
    return findings.report(content.size(), database.id());
  }

  /** What ends an earlier part comes before what ends this thread's. */
  private static void scanAllParts(SharedScan shared, Content content) throws IOException {
    ScanContext scan = new ScanContext(shared, shared.options(), shared.parts().leader());
    try {
      scan.run(ScanContext::scan, content, ContentLocation.top());
    } catch (IOException | RuntimeException | Error e) {
      scan.noteFailure(e);
      shared.parts().awaitEarlier(scan.part());
      throw e;
    }
    shared.parts().awaitEarlier(scan.part());
  }

  TypeDetector detector() {
    return detector;
  }

  ContentMatcher borrowMatcher() {
    ContentMatcher borrowed = idle.pollFirst();
    return borrowed != null ? borrowed : new ContentMatcher(database.index());
  }

  void giveBack(ContentMatcher matcher) {
    idle.addFirst(matcher);
  }

  public Report failure(Problem problem) {
    return Report.error(database.id(), problem);
  }

  private interface FinalCheck {
    void run(Findings findings) throws IOException;
  }
}
