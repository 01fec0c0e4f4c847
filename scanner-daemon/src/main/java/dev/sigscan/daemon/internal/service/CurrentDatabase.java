package dev.sigscan.daemon.internal.service;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.files.FailureText;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.service.database.ConsistentSourceReader;
import dev.sigscan.daemon.internal.service.database.DatabaseLog;
import dev.sigscan.daemon.internal.service.database.InstalledBundle;
import dev.sigscan.daemon.internal.service.database.LoadedDatabase;
import dev.sigscan.daemon.internal.service.database.SourceSnapshot;
import dev.sigscan.daemon.internal.service.worker.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The database in service. A reload builds its successor on the side, and swaps it in whole. */
public final class CurrentDatabase {
  private static final Logger LOG = LoggerFactory.getLogger(CurrentDatabase.class);

  /** The folder in the state folder that holds what admins have added. */
  public static final String LOCAL = "local";

  /** The link in the state folder to the installed bundle's files. */
  public static final String BUNDLE = "bundle";

  private static final String STOPPING = "the daemon is stopping";

  private static final Duration LEAST_PAUSE = Duration.ofMillis(500);

  /** The pause between looks at the files, as a multiple of the time that one look takes. */
  private static final int PAUSE_FACTOR = 50;

  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

  /** How long a reload keeps trying while the files change under it. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private static final long WORTH_COLLECTING = 64 << 20;

  /** Runs every reload and every look at the files, so they never overlap. */
  private final ScheduledExecutorService loader =
      Executors.newSingleThreadScheduledExecutor(Threads.named("database"));

  private final ConsistentSourceReader files;
  private final Path bundle;
  private final LoadOptions options;
  private final EventBus events;
  private volatile LoadedDatabase current;
  private volatile @Nullable String reloadError;
  private @Nullable CompletableFuture<LoadedDatabase> nextReload;

  public CurrentDatabase(List<Path> configured, Path state, LoadOptions options, EventBus events)
      throws DatabaseException {
    this.bundle = state.resolve(BUNDLE);
    this.files = new ConsistentSourceReader(configured, List.of(bundle, state.resolve(LOCAL)));
    this.options = options;
    this.events = events;
    Optional<LoadedDatabase> first = load();
    if (first.isEmpty()) {
      LOG.info("Waiting for the signature files to stop changing");
    }
    while (first.isEmpty()) {
      first = load();
    }
    this.current = first.get();
    lookLater(files.lastTried(), LEAST_PAUSE);
  }

  /** The configured sources, and the daemon's own as far as they exist now. */
  public List<Path> sources() {
    return files.paths();
  }

  public LoadedDatabase get() {
    return current;
  }

  /** Why the last reload failed, if it did. */
  public Optional<String> reloadError() {
    return Optional.ofNullable(reloadError);
  }

  /**
   * Reads the files as they are now or later, and completes once the result serves scans. Requests
   * that arrive during a load share the next one.
   */
  public synchronized CompletableFuture<LoadedDatabase> reload() {
    CompletableFuture<LoadedDatabase> result = nextReload;
    if (result == null) {
      result = new CompletableFuture<>();
      nextReload = result;
      schedule(() -> reloadInto(takeNextReload()), Duration.ZERO);
    }
    if (loader.isShutdown()) {
      result.completeExceptionally(new IOException(STOPPING));
    }
    return result;
  }

  /** Whether the signature files differ from those of the last load. */
  public CompletableFuture<Boolean> hasChanged() {
    return CompletableFuture.supplyAsync(files::hasChanged, loader);
  }

  public synchronized void close() {
    loader.shutdownNow();
    if (nextReload != null) {
      nextReload.completeExceptionally(new IOException(STOPPING));
    }
  }

  private synchronized CompletableFuture<LoadedDatabase> takeNextReload() {
    CompletableFuture<LoadedDatabase> result = Objects.requireNonNull(nextReload);
    nextReload = null;
    return result;
  }

  private void reloadInto(CompletableFuture<LoadedDatabase> result) {
    try {
      current = loadPatiently();
      reloadError = null;
      events.publish(new Event.Reloaded(current));
      result.complete(current);
    } catch (DatabaseException | IOException | RuntimeException | Error e) {
      // An Error too: two databases at once may not fit in memory, though the old one does.
      boolean expected = e instanceof DatabaseException || e instanceof IOException;
      String message = expected ? String.valueOf(e.getMessage()) : FailureText.unexpected(e);
      reloadError = message;
      LOG.atError()
          .setCause(expected ? null : e)
          .log("Reload failed; keeping {}: {}", current.database().id(), SafeText.of(message));
      events.publish(new Event.ReloadFailed(message));
      result.completeExceptionally(new IOException(message, e));
    }
  }

  private LoadedDatabase loadPatiently() throws DatabaseException, IOException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    Optional<LoadedDatabase> loaded = load();
    while (loaded.isEmpty()) {
      if (loader.isShutdown()) {
        throw new IOException(STOPPING);
      } else if (System.nanoTime() - deadline > 0) {
        throw new IOException("the signature files keep changing; they are loaded once they stop");
      }
      loaded = load();
    }
    return loaded.get();
  }

  /** Reloads when the files differ from the last attempt, and have been still for one pause. */
  private void look(SourceSnapshot before) {
    long start = System.nanoTime();
    SourceSnapshot now = files.snapshot();
    long pause = Math.min(PAUSE_FACTOR * (System.nanoTime() - start), LONGEST_PAUSE.toNanos());
    lookLater(now, Duration.ofNanos(Math.max(pause, LEAST_PAUSE.toNanos())));
    if (now.equals(before) && !now.equals(files.lastTried())) {
      LOG.info("The signature files have changed");
      reloadInto(new CompletableFuture<>());
    }
  }

  private void lookLater(SourceSnapshot before, Duration pause) {
    schedule(() -> look(before), pause);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The tasks deal with their own failures.
  private void schedule(Runnable task, Duration delay) {
    try {
      loader.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
    } catch (RejectedExecutionException e) {
      LOG.debug("No reload, because the daemon is stopping");
    }
  }

  /** Empty if the files changed while they were read. */
  private Optional<LoadedDatabase> load() throws DatabaseException {
    long start = System.nanoTime();
    long heapBefore = heapInUse();
    try {
      Optional<LoadedDatabase> result =
          files.attempt(
              paths ->
                  new LoadedDatabase(
                      Database.load(paths, options),
                      paths,
                      Instant.now(),
                      InstalledBundle.at(bundle)));
      result.ifPresent(
          loaded ->
              DatabaseLog.loaded(loaded.database(), Duration.ofNanos(System.nanoTime() - start)));
      if (heapInUse() - heapBefore > WORTH_COLLECTING) {
        // Only a full collection gives a compile's memory back, and scans may never cause one.
        System.gc();
      }
      return result;
    } catch (DatabaseException e) {
      DatabaseLog.skipped(e.diagnostics());
      throw e;
    }
  }

  private static long heapInUse() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
