package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.Database;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.files.FileScans;
import dev.sigscan.daemon.internal.files.FileWalker;
import dev.sigscan.daemon.internal.files.FoundFile;
import dev.sigscan.daemon.internal.files.GivenPath;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.daemon.internal.service.ScanSupervisor;
import dev.sigscan.daemon.internal.service.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Scans in this process on several threads, and prints reports in the order files were found. */
final class LocalScan {
  /** How far the threads may run ahead of one slow file. */
  private static final int PENDING_PER_THREAD = 128;

  @SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
  private record Pending(byte[] path, Future<Report> report) {}

  private final Database database;
  private final ScanOptions options;
  private final ScanOutput output;
  private final ThreadPoolExecutor workers;
  private final ScanSupervisor supervisor = new ScanSupervisor();
  private final int maxPending;
  private final Deque<Pending> pending = new ArrayDeque<>();

  LocalScan(Database database, ScanOptions options, int threads, ScanOutput output) {
    this.database = database;

    this.output = output;
    this.workers =
        new ThreadPoolExecutor(
            threads,
            Integer.MAX_VALUE,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Threads.named("scan"));
    this.options = threads > 1 ? options.withHelpers(this::help) : options;
    this.maxPending = threads * PENDING_PER_THREAD;
  }

  void run(List<GivenPath> paths, SelectionOptions selection, InputStream standardInput)
      throws IOException, InterruptedException {
    try {
      for (GivenPath path : paths) {
        if (ScanCommand.isStandardInput(path)) {
          Scanner scanner = new Scanner(database, options);
          submit(path.spelling(), runner -> runner.run(() -> scanner.scan(standardInput)));
        } else {
          walk(path, selection);
        }
      }
      while (!pending.isEmpty()) {
        printOldest();
      }
    } finally {
      workers.shutdownNow();
    }
  }

  private void help(Runnable task) {
    try {
      workers.execute(task);
    } catch (RejectedExecutionException ignored) {
      // The run has been given up, and no scan waits for a task that has not started.
    }
  }

  private void walk(GivenPath root, SelectionOptions selection)
      throws IOException, InterruptedException {
    try (FileWalker walker = selection.walk(root.path())) {
      while (walker.hasNext()) {
        FoundFile file = walker.next();
        byte[] spelling = root.spell(root.path(), file.path());
        ScanOptions named = options.withPath(new String(spelling, UTF_8));
        submit(spelling, runner -> FileScans.scan(database, named, file, runner).report());
      }
      output.addPassedOver(walker.passedOver());
    }
  }

  private void submit(byte[] path, Function<ScanRunner, Report> scan)
      throws IOException, InterruptedException {
    CompletableFuture<Report> report = new CompletableFuture<>();
    ScanRunner runner =
        supervisor.onThisThread(
            stuck -> {
              workers.setCorePoolSize(workers.getCorePoolSize() + 1);
              report.complete(stuck);
            });
    pending.add(new Pending(path, report.completeAsync(() -> scan.apply(runner), workers)));
    while (pending.size() >= maxPending
        || (!pending.isEmpty() && pending.element().report().isDone())) {
      printOldest();
    }
  }

  private void printOldest() throws IOException, InterruptedException {
    Pending oldest = pending.remove();
    try {
      output.print(oldest.path(), oldest.report().get());
    } catch (ExecutionException e) {
      throw new IOException(Failures.describe(Objects.requireNonNullElse(e.getCause(), e)), e);
    }
  }
}
