package dev.sigscan.daemon.internal.files;

import dev.sigscan.Report;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.linux.NotRegularFileException;
import dev.sigscan.daemon.internal.linux.OpenFile;
import dev.sigscan.daemon.internal.linux.PassedFile;
import dev.sigscan.internal.report.ProblemCode;
import dev.sigscan.internal.report.ScanProblem;
import dev.sigscan.internal.report.ScanReport;
import java.io.IOException;
import java.nio.file.Path;

/** Scans files by name. A file that cannot be opened gets an error report, not an exception. */
public final class FileScans {
  private FileScans() {}

  /** Scans a file that was asked for by name, following symbolic links. */
  public static FileReport scan(Scanner scanner, Path path) {
    return scan(scanner, new FoundFile(path, true, null));
  }

  /** Scans what a walk or a watcher found; only a named file may be a symbolic link. */
  public static FileReport scan(Scanner scanner, FoundFile found) {
    return scan(scanner, found, FileAccess.OWN);
  }

  /** The same, on behalf of someone who may not reach every file. */
  public static FileReport scan(Scanner scanner, FoundFile found, FileAccess access) {
    Path path = found.path();
    IOException failure = found.failure();
    if (failure != null) {
      return failed(scanner, path, failure);
    }
    try (OpenFile file = access.open(path, found.named())) {
      return new FileReport(path, scanner.scan(file.channel()));
    } catch (IOException e) {
      return failed(scanner, path, e);
    }
  }

  /** Scans and closes a descriptor that a client has passed. */
  public static Report scan(Scanner scanner, PassedFile passed) {
    try (OpenFile file = passed.open()) {
      return scanner.scan(file.channel());
    } catch (IOException e) {
      return ScanReport.error(scanner.database().id(), problem(e));
    }
  }

  /** Names the cause of a failure to open or list a path. */
  public static ScanProblem problem(IOException failure) {
    ScanProblem problem = ScanProblem.of(failure);
    if (failure instanceof NotRegularFileException) {
      problem = ScanProblem.of(ProblemCode.NOT_A_FILE, problem.message());
    }
    return problem;
  }

  private static FileReport failed(Scanner scanner, Path path, IOException failure) {
    return new FileReport(path, ScanReport.error(scanner.database().id(), problem(failure)));
  }
}
