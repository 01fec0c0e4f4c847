package dev.sigscan.daemon.internal.update;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.LoadOptions;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.FileScans;
import dev.sigscan.daemon.internal.files.FileWalker;
import dev.sigscan.daemon.internal.files.FoundFile;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.service.worker.ScanSupervisor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The checks that a bundle's signatures must pass. */
final class BundleValidation {
  private static final int MAX_NAMED = 5;

  private BundleValidation() {}

  /** Loads the sources, none of whose signatures may be faulty. */
  static Database load(List<Path> sources, LoadOptions options) throws IOException {
    Database database;
    try {
      database = Database.check(sources, options);
    } catch (DatabaseException e) {
      throw new IOException(e.getMessage(), e);
    }
    if (!database.diagnostics().isEmpty()) {
      throw refusal(
          "faulty signatures",
          database.diagnostics().stream()
              .map(fault -> fault.file() + ":" + fault.line() + ": " + fault.message())
              .toList());
    } else if (database.signatureCount() == 0) {
      throw new IOException("no usable signature");
    }
    return database;
  }

  /** A known-good file that cannot be read in full vouches for nothing, and so blocks too. */
  static void requireClean(Database database, ScanOptions options, Path knownGood)
      throws IOException {
    List<String> objections = new ArrayList<>();
    ScanRunner runner = new ScanSupervisor();
    try (FileWalker files = new FileWalker(knownGood)) {
      if (!files.hasNext()) {
        throw new IOException(
            "the known-good folder " + RawPaths.text(knownGood) + " has no files");
      }
      while (files.hasNext()) {
        FoundFile file = files.next();
        Report report = FileScans.scan(database, options, file, runner).report();
        String name = RawPaths.text(file.path());
        if (report.verdict() == Verdict.INFECTED) {
          objections.add(report.hits().get(0).signature() + " hits " + name);
        } else if (report.verdict() != Verdict.CLEAN) {
          objections.add("cannot check " + name + ": " + report.problems().get(0).message());
        }
      }
    }
    if (!objections.isEmpty()) {
      throw refusal("blocked by known-good files", objections);
    }
  }

  private static IOException refusal(String reason, List<String> cases) {
    int named = Math.min(cases.size(), MAX_NAMED);
    String more = named < cases.size() ? "; and " + (cases.size() - named) + " more" : "";
    return new IOException(reason + ": " + String.join("; ", cases.subList(0, named)) + more);
  }
}
