package dev.sigscan.daemon.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.DatabaseException;
import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.files.FileAccess;
import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.files.FileScans;
import dev.sigscan.daemon.internal.files.FileWalker;
import dev.sigscan.daemon.internal.files.FoundFile;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.socket.PassedFile;
import dev.sigscan.daemon.internal.service.RequestedScan.Kind;
import dev.sigscan.daemon.internal.service.worker.LostWorkers;
import dev.sigscan.daemon.internal.service.worker.ScanSupervisor;
import dev.sigscan.daemon.internal.service.worker.TaskSource;
import dev.sigscan.daemon.internal.service.worker.Threads;
import dev.sigscan.daemon.internal.service.worker.WorkerPool;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The scanning service behind every front door. Only {@link #supervise} blocks or touches the disk.
 */
public final class ScanService implements AutoCloseable {
  private static final int QUEUE_CAPACITY = 256;
  private static final long EVENT_BACKLOG_BYTES = 16 << 20;

  private final Config config;
  private final EventBus events = new EventBus(EVENT_BACKLOG_BYTES);
  private final CurrentDatabase database;
  private final WorkerPool workers;
  private final LostWorkers lost;
  private final ScanSupervisor supervisor;
  private final ScanOptions defaultOptions;
  private final Quota spoolSpace;
  private final AtomicInteger requests = new AtomicInteger();

  /** One thread, so tasks run in order. It exits when idle, so it needs no shutdown. */
  private final ThreadPoolExecutor disk =
      new ThreadPoolExecutor(
          0, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named("disk"));

  private volatile Supplier<ServiceStatus.Watching> watcher = () -> ServiceStatus.Watching.NOTHING;
  private final ScanObservers observers = new ScanObservers();
  private final ScanCounts counts = new ScanCounts();
  private final Instant started = Instant.now();
  private volatile boolean ready;

  /** Loads the database and starts the workers. */
  public ScanService(Config config) throws DatabaseException {
    this.config = config;
    observers.add(counts);
    this.spoolSpace = new Quota(config.get(ClientLimits.SPOOL_SIZE), config);
    this.database =
        new CurrentDatabase(
            config.get(ConfigKeys.DATABASES),
            config.state(),
            config.loadOptions().withCacheFolder(config.get(ConfigKeys.CACHE_FOLDER)),
            events);
    this.workers = new WorkerPool(config.threads(), disk);
    this.lost = new LostWorkers(config.threads());
    this.supervisor = new ScanSupervisor(lost);
    ScanOptions alone = config.scanOptions().withSpoolFolder(config.spoolFolder());
    this.defaultOptions =
        config.threads() > 1 ? alone.withHelpers(workers.helpers(supervisor)) : alone;
  }

  public Config config() {
    return config;
  }

  public CurrentDatabase database() {
    return database;
  }

  /** Adds one who is told of every scan from now on. */
  public void observe(ScanObserver observer) {
    observers.add(observer);
  }

  public ScanObserver observer() {
    return observers;
  }

  public EventBus events() {
    return events;
  }

  /** The options of a scan that asks for nothing special. */
  public ScanOptions defaultOptions() {
    return defaultOptions;
  }

  /** A scanner on the database now in service. Take a new one for each file. */
  public Scanner scanner(ScanOptions options) {
    return new Scanner(database.get().database(), options);
  }

  /** For workers: runs a call of a scanner, and waits for it no longer than its deadline. */
  public Report supervise(Supplier<Report> scan) {
    return runUnlessForbidden(supervisor, scan);
  }

  private Report runUnlessForbidden(ScanRunner runner, Supplier<Report> scan) {
    if (lost.forbidScans()) {
      String reason = "too many workers are stuck in scans; restart the daemon";
      return Report.error(database.get().database().id(), Problem.of(ProblemCode.INTERNAL, reason));
    }
    return runner.run(scan);
  }

  /** A task that scans on its worker. If that gets stuck, its replacement delivers the report. */
  private TaskSource.Task scanTask(
      Caller caller,
      Kind kind,
      byte[] name,
      Function<ScanRunner, Report> scan,
      Consumer<Report> reply) {
    return () -> {
      long startedAt = System.nanoTime();
      Thread worker = Thread.currentThread();
      Consumer<Report> deliver =
          report -> {
            boolean cancelled = Thread.currentThread().isInterrupted();
            if (!cancelled) {
              observers.requested(new RequestedScan(caller, kind, name, report), startedAt);
              reply.accept(report);
            }
          };
      ScanRunner runner =
          supervisor.onThisThread(stuck -> workers.replace(worker, () -> deliver.accept(stuck)));
      deliver.accept(scan.apply(call -> runUnlessForbidden(runner, call)));
    };
  }

  /** Scans a file, or every file below a folder, as far as the caller may read them. */
  public WorkerPool.Job scan(
      Path path, Caller caller, ScanOptions options, ReportSink<FileReport> sink) {
    return scan(path, below -> false, caller, options, sink);
  }

  /** The same, without the files and folders below it that are {@code excluded}. */
  public WorkerPool.Job scan(
      Path path,
      Predicate<Path> excluded,
      Caller caller,
      ScanOptions options,
      ReportSink<FileReport> sink) {
    FileAccess access = caller.files();
    FileWalker walker = new FileWalker(path, access).excluding(excluded);
    return submitRequest(
        new RequestTasks<>(sink, requests::decrementAndGet) {
          @Override
          public @Nullable Task next() {
            if (!walker.hasNext()) {
              return null;
            }
            FoundFile found = walker.next();
            return scanTask(
                caller,
                Kind.PATH,
                RawPaths.bytes(found.path()),
                runner ->
                    FileScans.scan(database.get().database(), options, found, access, runner)
                        .report(),
                report -> sink.accept(new FileReport(found.path(), report)));
          }

          @Override
          void close() {
            walker.close();
          }
        });
  }

  /** Scans an upload that {@linkplain Upload#isStored() is stored}, then discards it. */
  public WorkerPool.Job scan(
      Upload upload, Caller caller, ScanOptions options, ReportSink<Report> sink) {
    Function<ScanRunner, Report> scan = runner -> upload.scan(scanner(options), runner);
    return scanOne(
        () -> scanTask(caller, Kind.STREAM, options.path().getBytes(UTF_8), scan, sink::accept),
        upload::discard,
        sink);
  }

  /** Scans the file behind a client's descriptor, then closes it. */
  public WorkerPool.Job scan(
      PassedFile file, Caller caller, ScanOptions options, ReportSink<Report> sink) {
    Function<ScanRunner, Report> scan =
        runner -> FileScans.scan(database.get().database(), options, file, runner);
    return scanOne(
        () -> scanTask(caller, Kind.DESCRIPTOR, file.rawPath(), scan, sink::accept),
        file::close,
        sink);
  }

  private WorkerPool.Job scanOne(
      Supplier<TaskSource.Task> task, Runnable release, ReportSink<Report> sink) {
    return submitRequest(
        new RequestTasks<>(sink, requests::decrementAndGet) {
          private boolean given;

          @Override
          public @Nullable Task next() {
            if (given) {
              return null;
            }
            given = true;
            return task.get();
          }

          @Override
          void close() {
            release.run();
          }
        });
  }

  /** Starts an upload; {@code onRoom} runs on another thread when the disk has caught up. */
  public Upload newUpload(Caller caller, Runnable onRoom) {
    return new Upload(config.spoolFolder(), spoolSpace, caller, disk, onRoom);
  }

  /** Runs work of the daemon's own, in turn with the requests. */
  public WorkerPool.Job submit(TaskSource work) {
    return workers.submit(work);
  }

  /** Whether a front door should hold back requests from clients that already have one open. */
  public boolean isQueueFull() {
    return requests.get() >= QUEUE_CAPACITY;
  }

  /** Declares the start complete, and says where the watcher's state comes from. */
  public void markReady(Supplier<ServiceStatus.Watching> watcher) {
    this.watcher = watcher;
    ready = true;
  }

  public ServiceStatus status() {
    ServiceStatus.Workload queue =
        new ServiceStatus.Workload(
            config.threads(), workers.busy(), requests.get(), lost.count(), lost.limit());
    return new ServiceStatus(
        ready,
        database.get(),
        database.reloadError(),
        queue,
        watcher.get(),
        started,
        counts.snapshot());
  }

  /** Cancels whatever is still running. */
  @Override
  public void close() {
    ready = false;
    database.close();
    workers.close();
  }

  private WorkerPool.Job submitRequest(RequestTasks<?> work) {
    requests.incrementAndGet();
    return workers.submit(work);
  }
}
