package dev.sigscan.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.Diagnostic;
import dev.sigscan.Hit;
import dev.sigscan.LoadOptions;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Scans each folder that a line of input names, on one thread and without unpacking.
 *
 * <p>After loading it prints {@code refused FILE} for each faulty signature, then {@code done}. For
 * a folder it prints {@code hit SIGNATURE FILE} for each hit, then {@code done SECONDS
 * BYTES_ALLOCATED}.
 */
public final class FolderScan {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private FolderScan() {}

  /**
   * Takes {@code memory} or {@code files}, a cache folder, the empty YARA variables with commas
   * between them, and the signatures' paths. With {@code memory}, reading a file is not counted.
   */
  public static void main(String[] args) throws IOException, DatabaseException {
    LoadOptions options = LoadOptions.defaults().withCacheFolder(Path.of(args[1]));
    for (String variable : args[2].split(",", -1)) {
      options = options.withVariable(variable, "");
    }
    List<Path> sources = Arrays.stream(args).skip(3).map(Path::of).toList();
    Database database = Database.check(sources, options);
    for (Diagnostic diagnostic : database.diagnostics()) {
      System.out.println("refused " + diagnostic.file());
    }
    System.out.println("done");

    Scanner scanner = new Scanner(database, ScanOptions.defaults().withUnpack(false));
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String folder = input.readLine(); folder != null; folder = input.readLine()) {
      scan(scanner, Path.of(folder), args[0].equals("memory"));
    }
  }

  private static void scan(Scanner scanner, Path folder, boolean inMemory) throws IOException {
    long nanoseconds = 0;
    long allocated = 0;
    for (Path file : Corpus.files(folder)) {
      byte[] content = inMemory ? Files.readAllBytes(file) : null;
      long allocatedBefore = THREADS.getCurrentThreadAllocatedBytes();
      long start = System.nanoTime();
      Report report = content != null ? scanner.scan(content) : scanner.scan(file);
      nanoseconds += System.nanoTime() - start;
      allocated += THREADS.getCurrentThreadAllocatedBytes() - allocatedBefore;
      if (!report.problems().isEmpty()) {
        throw new IOException(
            file + " was not scanned in full: " + report.problems().get(0).message());
      }
      for (Hit hit : report.hits()) {
        System.out.println("hit " + hit.signature().replace(' ', '_') + " " + file);
      }
    }
    System.out.println("done " + nanoseconds / 1e9 + " " + allocated);
  }
}
