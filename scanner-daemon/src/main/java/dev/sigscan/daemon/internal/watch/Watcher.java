package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.action.Actions;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.file.Inotify;
import dev.sigscan.daemon.internal.seen.SeenFiles;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.ServiceStatus;
import dev.sigscan.daemon.internal.service.database.LoadedDatabase;
import dev.sigscan.daemon.internal.service.worker.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches folder trees, and has the daemon's workers scan new and changed files. One thread reads
 * inotify events, one polls, one lists the folders that have changed, and one lists all folders in
 * the background.
 */
public final class Watcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);
  private static final int TICKS_PER_QUIET_PERIOD = 4;
  private static final int FRESH_FILES_PER_WORKER = 4;
  private static final long STOP_WAIT_MILLIS = 1000;

  private interface Step {
    void run() throws IOException, InterruptedException;
  }

  private final WatchContext context;
  private final Inotify inotify;
  private final FolderSweeper fresh;
  private final FolderSweeper background;
  private final WatchedTrees trees;
  private final FileEventHandler files;
  private final int backgroundWidth;
  private final Consumer<Throwable> onFailure;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final AtomicLong overflows = new AtomicLong();
  private volatile boolean closed;
  private @Nullable LoadedDatabase sweptFor;
  private long nextTick = System.nanoTime();

  /**
   * Prepares to watch the configured folders.
   *
   * @param onFailure told if watching breaks down, since the daemon must not run on without it
   */
  public Watcher(
      Config config,
      ScanService service,
      SeenFiles seen,
      Actions actions,
      Consumer<Throwable> onFailure)
      throws IOException {
    this(config, service, seen, actions, onFailure, WatchTuning.DEFAULTS);
  }

  Watcher(
      Config config,
      ScanService service,
      SeenFiles seen,
      Actions actions,
      Consumer<Throwable> onFailure,
      WatchTuning tuning)
      throws IOException {
    WatchRoots roots = new WatchRoots(config.get(ConfigKeys.WATCH), actions.ownPaths());
    this.onFailure = onFailure;
    this.inotify = new Inotify();
    this.context =
        new WatchContext(
            tuning,
            service,
            seen,
            actions,
            roots,
            new WatchTable(inotify, tuning.maxWatches()),
            new WatchReports(service, actions),
            new PendingFiles(),
            new WriteDebouncer(tuning),
            new HardLinkFolders(),
            new RecentFiles(tuning.maxRecent()));
    // One worker stays free for whatever comes next.
    this.backgroundWidth = Math.max(1, config.threads() - 1);
    this.background = new FolderSweeper(context, backgroundWidth, this::hasUrgentWork);
    this.fresh = new FolderSweeper(context, FRESH_FILES_PER_WORKER * config.threads(), () -> false);
    this.trees = new WatchedTrees(context, fresh::add);
    this.files = new FileEventHandler(context, fresh);
    context.pending().onWaiting(service.submit(new WatchScanJob(context))::wake);
  }

  /** Returns once every folder has its watch. The files that are there are checked afterwards. */
  public void start() throws IOException, InterruptedException {
    trees.start();
    context.roots().folders().forEach(folder -> LOG.info("Watching {}", SafeText.of(folder)));
    FolderPoller poller = new FolderPoller(context, trees, fresh);
    sweepAllIfDatabaseIsNew();
    repeat("watcher", this::takeEvents);
    repeat("watcher-fresh", fresh::sweepNext);
    repeat("watcher-background", this::sweepInBackground);
    repeat("watcher-poll", poller::pollOnce);
  }

  public ServiceStatus.Watching status() {
    return new ServiceStatus.Watching(
        context.roots().folders(),
        context.table().coverage(),
        fresh.backlog() + background.backlog(),
        context.debouncer().size() + context.pending().size(),
        overflows.get());
  }

  /** Stops taking events. Files that already wait are scanned until the service closes. */
  @Override
  public void close() {
    closed = true;
    threads.forEach(Thread::interrupt);
    inotify.wake();
    try {
      for (Thread thread : threads) {
        thread.join(STOP_WAIT_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    // A thread stuck on a dead file system could wake to find the descriptor reused.
    if (threads.stream().noneMatch(Thread::isAlive)) {
      inotify.close();
    }
  }

  private void repeat(String name, Step step) {
    Thread thread = Threads.named(name).newThread(() -> runUntilClosed(step));
    threads.add(thread);
    thread.start();
  }

  private void runUntilClosed(Step step) {
    try {
      while (!closed) {
        step.run();
      }
    } catch (InterruptedException | IOException | RuntimeException | Error e) {
      if (!closed) {
        onFailure.accept(e);
      }
    }
  }

  private void takeEvents() throws IOException, InterruptedException {
    Duration tick = context.tuning().quiet().dividedBy(TICKS_PER_QUIET_PERIOD);
    for (Inotify.InotifyEvent event : inotify.await(tick)) {
      handle(event);
    }
    if (System.nanoTime() - nextTick >= 0) {
      nextTick = System.nanoTime() + tick.toNanos();
      files.queueDebounced();
      trees.restoreRoots();
      sweepAllIfDatabaseIsNew();
    }
  }

  private void handle(Inotify.InotifyEvent event) throws InterruptedException {
    if (event.has(Inotify.QUEUE_OVERFLOW)) {
      recoverFromOverflow();
      return;
    }
    Path folder = context.table().folder(event.watch());
    if (folder == null) {
      return;
    }
    if (event.has(Inotify.IGNORED | Inotify.MOVE_SELF)) {
      trees.handleFolderEvent(folder, event);
    } else if (event.has(Inotify.IS_FOLDER)) {
      trees.handleSubfolder(folder.resolve(event.name()), event);
    } else if (!event.has(Inotify.UNMOUNT)) {
      files.handle(folder.resolve(event.name()), event);
    }
  }

  private void recoverFromOverflow() throws InterruptedException {
    overflows.incrementAndGet();
    LOG.warn(
        "The kernel dropped events (sysctl fs.inotify.max_queued_events); checking all watched files");
    context.service().events().publish(new Event.Overflow());
    trees.rewatchAll();
  }

  /** Asks the service, since a subscriber's queue can drop the event of a reload in a flood. */
  private void sweepAllIfDatabaseIsNew() {
    LoadedDatabase current = context.service().database().get();
    if (!current.equals(sweptFor)) {
      sweptFor = current;
      background.addAll(context.table().all());
    }
  }

  private void sweepInBackground() throws InterruptedException {
    background.sweepNext();
    if (background.backlog() == 0) {
      context.roots().folders().stream()
          .filter(context.table()::isKnown)
          .forEach(context.seen()::forgetMissing);
    }
  }

  private boolean hasUrgentWork() {
    ServiceStatus.Workload queue = context.service().status().queue();
    return (queue.requests() > 0 && queue.busy() > 0)
        || fresh.backlog() > 0
        || context.pending().size() >= backgroundWidth;
  }
}
