package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.FolderReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;

/**
 * Lists folders, and queues for a scan each file that has no valid verdict for its present state.
 * Folders wait in place of their files, and only a few files are queued at a time. So memory does
 * not grow with the number of files, and a new event is never far from the head of the queue.
 */
final class FolderSweeper {
  /** How long one file gives way to other work, so that a busy daemon still makes progress. */
  private static final int MAX_YIELD_MILLIS = 50;

  private final WatchContext context;
  private final Semaphore permits;
  private final BooleanSupplier shouldYield;
  private final Set<Path> folders = new LinkedHashSet<>();
  private boolean sweeping;

  /** It has at most {@code width} files queued or being scanned. */
  FolderSweeper(WatchContext context, int width, BooleanSupplier shouldYield) {
    this.context = context;
    this.permits = new Semaphore(width);
    this.shouldYield = shouldYield;
  }

  /** Queues a folder, without its subfolders. */
  synchronized void add(Path folder) {
    folders.add(folder);
    notifyAll();
  }

  synchronized void addAll(List<Path> all) {
    all.forEach(this::add);
  }

  /** The folders that wait or are being swept. */
  synchronized int backlog() {
    return folders.size() + (sweeping ? 1 : 0);
  }

  /** Waits for a folder, and sweeps it. */
  void sweepNext() throws InterruptedException {
    Path folder = take();
    if (context.table().isKnown(folder)) {
      sweep(folder);
    }
    synchronized (this) {
      sweeping = false;
    }
  }

  private synchronized Path take() throws InterruptedException {
    while (folders.isEmpty()) {
      wait();
    }
    Iterator<Path> oldest = folders.iterator();
    Path folder = oldest.next();
    oldest.remove();
    sweeping = true;
    return folder;
  }

  private void sweep(Path folder) throws InterruptedException {
    try (FolderReader entries = new FolderReader(folder)) {
      for (FolderReader.Entry entry; (entry = entries.next()) != null; ) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        if (!entry.isFolder() && context.roots().wantsFile(entry.path()) && isDue(entry.path())) {
          awaitPermit();
          context.pending().add(entry.path(), ScanPriority.CHECK, permits::release);
        }
      }
    } catch (IOException e) {
      context.reports().failed(folder, e);
    }
  }

  private boolean isDue(Path file) {
    try {
      FileStatus status = FileStatus.of(file);
      if (!status.isRegular() || context.debouncer().contains(file)) {
        return false;
      }
      context.linked().note(file, status);
      context.recent().note(file, status);
      return !context.seen().decide(file, status, context.database()).skip();
    } catch (IOException e) {
      context.reports().failed(file, e);
      return false;
    }
  }

  private void awaitPermit() throws InterruptedException {
    permits.acquire();
    for (int i = 0; i < MAX_YIELD_MILLIS && shouldYield.getAsBoolean(); i++) {
      Thread.sleep(1);
    }
  }
}
