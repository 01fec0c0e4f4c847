package dev.sigscan.daemon.internal.files;

import dev.sigscan.Database;
import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.NotRegularFileException;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.linux.socket.PassedFile;
import java.io.IOException;
import java.nio.file.Path;

/** Scans files by name. A file that cannot be opened gets an error report, not an exception. */
public final class FileScans {
  private FileScans() {}

  /**
   * Scans what a walk found; only a named file may be a symbolic link. Rules see the file's path,
   * unless the options give another.
   */
  public static FileReport scan(
      Database database, ScanOptions options, FoundFile found, ScanRunner runner) {
    return scan(database, options, found, FileAccess.OWN, runner);
  }

  /** The same, on behalf of someone who may not reach every file. */
  public static FileReport scan(
      Database database,
      ScanOptions options,
      FoundFile found,
      FileAccess access,
      ScanRunner runner) {
    Path path = found.path();
    IOException failure = found.failure();
    if (failure != null) {
      return failed(database, path, failure);
    }
    try (OpenFile file = access.open(path, found.named())) {
      ScanOptions named =
          options.path().isEmpty() ? options.withPath(RawPaths.text(path)) : options;
      Scanner scanner = new Scanner(database, named);
      return new FileReport(path, runner.run(() -> scanner.scan(file.channel())));
    } catch (IOException e) {
      return failed(database, path, e);
    }
  }

  /** Scans and closes a descriptor that a client has passed. */
  public static Report scan(
      Database database, ScanOptions options, PassedFile passed, ScanRunner runner) {
    try (OpenFile file = passed.open()) {
      Scanner scanner = new Scanner(database, options.withPath(passed.path()));
      return runner.run(() -> scanner.scan(file.channel()));
    } catch (IOException e) {
      return Report.error(database.id(), problem(e));
    }
  }

  /** Names the cause of a failure to open or list a path. */
  public static Problem problem(IOException failure) {
    Problem problem = Problem.of(failure);
    if (failure instanceof NotRegularFileException) {
      problem = Problem.of(ProblemCode.NOT_A_FILE, problem.message());
    }
    return problem;
  }

  private static FileReport failed(Database database, Path path, IOException failure) {
    return new FileReport(path, Report.error(database.id(), problem(failure)));
  }
}
