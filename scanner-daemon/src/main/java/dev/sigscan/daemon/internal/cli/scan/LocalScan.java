package dev.sigscan.daemon.internal.cli.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.Database;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.files.FileScans;
import dev.sigscan.daemon.internal.files.FileWalker;
import dev.sigscan.daemon.internal.files.FoundFile;
import dev.sigscan.daemon.internal.files.GivenPath;
import dev.sigscan.daemon.internal.service.worker.OrderedScans;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Scans in this process on several threads, and prints reports in the order files were found. */
final class LocalScan {
  private final Database database;
  private final ScanOptions options;
  private final ScanOutput output;
  private final OrderedScans scans;

  LocalScan(Database database, ScanOptions options, int threads, ScanOutput output) {
    this.database = database;
    this.output = output;
    this.scans = new OrderedScans(threads);
    this.options = scans.sharing(options);
  }

  void run(List<GivenPath> paths, SelectionFlags selection, InputStream standardInput)
      throws IOException, InterruptedException {
    try (scans) {
      for (GivenPath path : paths) {
        if (path.isStandardInput()) {
          Scanner scanner = new Scanner(database, options);
          scans.scan(
              runner -> runner.run(() -> scanner.scan(standardInput)),
              report -> output.print(path.spelling(), report));
        } else {
          walk(path, selection);
        }
      }
      scans.finish();
    }
  }

  private void walk(GivenPath root, SelectionFlags selection)
      throws IOException, InterruptedException {
    try (FileWalker walker = selection.walk(root.path())) {
      while (walker.hasNext()) {
        FoundFile file = walker.next();
        byte[] spelling = root.spell(root.path(), file.path());
        ScanOptions named = options.withPath(new String(spelling, UTF_8));
        scans.scan(
            runner -> FileScans.scan(database, named, file, runner).report(),
            report -> output.print(spelling, report));
      }
      output.addPassedOver(walker.passedOver());
    }
  }
}
