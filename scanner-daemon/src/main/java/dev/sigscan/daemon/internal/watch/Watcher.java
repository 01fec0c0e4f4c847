package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.Inotify;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.Status;
import dev.sigscan.daemon.internal.service.Threads;
import dev.sigscan.daemon.internal.service.WorkerPool;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches folder trees on a thread of its own, and has the service's workers scan the files. */
public final class Watcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);
  private static final int MAX_PENDING_FILES = 32_768;
  private static final Duration ROOT_CHECK_PAUSE = Duration.ofSeconds(1);

  private final List<Path> configured;
  private final ScanService service;
  private final Inotify inotify;
  private final WatchTable table;
  private final PendingFiles pending = new PendingFiles(MAX_PENDING_FILES);
  private final WatchedTrees trees;
  private final WorkerPool.Job scans;
  private final AtomicLong overflows = new AtomicLong();
  private final Thread thread;
  private final Consumer<Throwable> onFailure;

  /**
   * Prepares to watch the configured folders.
   *
   * @param onFailure told if watching breaks down, since the daemon must not run on without it
   */
  public Watcher(Config config, ScanService service, Consumer<Throwable> onFailure)
      throws IOException {
    WatchRoots roots = WatchRoots.resolve(config.watch(), config.state());
    this.configured = roots.folders();
    this.service = service;
    this.onFailure = onFailure;
    this.inotify = new Inotify();
    this.table = new WatchTable(inotify);
    WatchScans work = new WatchScans(service, pending);
    this.scans = service.submit(work);
    this.trees = new WatchedTrees(roots, table, this::enqueue, work::publishFailure);
    this.thread = Threads.named("watcher").newThread(this::run);
  }

  /** Returns once every folder has its watch. */
  public void start() throws IOException, InterruptedException {
    trees.start();
    configured.forEach(folder -> LOG.info("Watching {}", SafeText.of(folder)));
    thread.start();
  }

  public Status.Watching status() {
    return new Status.Watching(
        configured, table.watched(), table.unwatched(), pending.size(), overflows.get());
  }

  /** Stops taking events. Files that already wait are scanned until the service closes. */
  @Override
  public void close() {
    thread.interrupt();
    inotify.wake();
    if (!thread.isAlive()) {
      inotify.close();
    }
  }

  private void enqueue(Path file) throws InterruptedException {
    pending.add(file);
    scans.wake();
  }

  private void run() {
    try (inotify) {
      while (!Thread.interrupted()) {
        for (Inotify.Notice notice : inotify.await(ROOT_CHECK_PAUSE)) {
          handle(notice);
        }
        trees.restoreRoots();
      }
    } catch (InterruptedException e) {
      LOG.debug("The watcher stopped in the middle of its work");
    } catch (IOException | RuntimeException | Error e) {
      onFailure.accept(e);
    }
  }

  private void handle(Inotify.Notice notice) throws InterruptedException {
    if (!notice.has(Inotify.QUEUE_OVERFLOW)) {
      trees.handle(notice);
      return;
    }
    overflows.incrementAndGet();
    LOG.warn(
        "The kernel dropped events (sysctl fs.inotify.max_queued_events); scanning all watched files");
    service.events().publish(new Event.Overflow());
    trees.startOver();
  }
}
