package dev.sigscan.daemon.internal.cli.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.Database;
import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.files.FileScans;
import dev.sigscan.daemon.internal.files.FileWalker;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.service.worker.ScanSupervisor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a database makes of files that are known to be good. */
final class KnownGoodScan {
  private static final int MAX_EXAMPLES = 5;

  /** The files that one signature hits. */
  static final class Hits {
    private final List<String> examples = new ArrayList<>();
    private long files;

    List<String> examples() {
      return examples;
    }

    long files() {
      return files;
    }
  }

  /** A file that was not read fully, and the first reason. */
  record Unread(String path, Problem problem) {}

  private final Map<String, Hits> hits = new TreeMap<>();
  private final List<Unread> unread = new ArrayList<>();
  private long files;

  private KnownGoodScan() {}

  static KnownGoodScan scan(Database database, List<Path> roots) throws IOException {
    KnownGoodScan good = new KnownGoodScan();
    ScanRunner runner = new ScanSupervisor();
    for (Path root : roots) {
      try (FileWalker walker = new FileWalker(root)) {
        if (!walker.hasNext()) {
          throw new IOException(root + ": no file to check the signatures against");
        }
        walker.forEachRemaining(
            file -> good.add(FileScans.scan(database, ScanOptions.defaults(), file, runner)));
      }
    }
    return good;
  }

  long files() {
    return files;
  }

  /** By the signature's name. */
  Map<String, Hits> hits() {
    return hits;
  }

  List<Unread> unread() {
    return unread;
  }

  private void add(FileReport scanned) {
    files++;
    String path = new String(RawPaths.bytes(scanned.path()), UTF_8);
    for (String name : scanned.report().hits().stream().map(Hit::signature).distinct().toList()) {
      Hits ofSignature = hits.computeIfAbsent(name, first -> new Hits());
      if (++ofSignature.files <= MAX_EXAMPLES) {
        ofSignature.examples.add(path);
      }
    }
    scanned.report().problems().stream()
        .findFirst()
        .ifPresent(problem -> unread.add(new Unread(path, problem)));
  }
}
