package dev.sigscan.daemon.internal.service.worker;

import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.files.FailureText;
import dev.sigscan.daemon.internal.files.ScanRunner;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs scans on several threads, and hands their results to one thread in the order of asking. */
public final class OrderedScans implements AutoCloseable {
  /** How far the threads may run ahead of one slow file. Each waiting file may be open. */
  private static final int PENDING_PER_THREAD = 128;

  private static final int MOST_PENDING = 2048;

  /** What is done with a result when its turn has come. */
  public interface Then<T> {
    void accept(T result) throws IOException;
  }

  private record Pending<T>(Future<T> result, Then<T> then) {
    void finish() throws IOException, InterruptedException {
      try {
        then.accept(result.get());
      } catch (ExecutionException e) {
        Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
        throw new IOException(
            cause instanceof VirtualMachineError
                ? FailureText.unexpected(cause)
                : "internal error: " + cause,
            e);
      }
    }
  }

  private final int threads;
  private final int mostPending;
  private final ThreadPoolExecutor workers;
  private final ScanSupervisor supervisor = new ScanSupervisor();
  private final Deque<Pending<?>> pending = new ArrayDeque<>();

  public OrderedScans(int threads) {
    this(threads, Math.min(MOST_PENDING, threads * PENDING_PER_THREAD));
  }

  /** Asking waits while {@code mostPending} results have not been handed over. */
  public OrderedScans(int threads, int mostPending) {
    this.threads = threads;
    this.mostPending = mostPending;
    workers =
        new ThreadPoolExecutor(
            threads,
            Integer.MAX_VALUE,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Threads.named("scan"));
  }

  /** The same options, with idle threads helping on large files and on members. */
  public ScanOptions sharing(ScanOptions options) {
    return threads > 1 ? options.withHelpers(this::help) : options;
  }

  /** Starts a scan in this process. One that gets stuck is answered all the same. */
  public void scan(Function<ScanRunner, Report> scan, Then<Report> then)
      throws IOException, InterruptedException {
    CompletableFuture<Report> report = new CompletableFuture<>();
    ScanRunner runner =
        supervisor.onThisThread(
            stuck -> {
              addWorker();
              report.complete(stuck);
            });
    add(new Pending<>(report.completeAsync(() -> scan.apply(runner), workers), then));
  }

  /** Starts any other work. */
  public <T> void run(Supplier<T> work, Then<T> then) throws IOException, InterruptedException {
    add(new Pending<>(CompletableFuture.supplyAsync(work, workers), then));
  }

  /** Lets a result that is known already wait for its turn. */
  public <T> void inTurn(T result, Then<T> then) throws IOException, InterruptedException {
    add(new Pending<>(CompletableFuture.completedFuture(result), then));
  }

  /** Waits for all results. */
  public void finish() throws IOException, InterruptedException {
    while (!pending.isEmpty()) {
      pending.remove().finish();
    }
  }

  @Override
  public void close() {
    workers.shutdownNow();
  }

  private void add(Pending<?> next) throws IOException, InterruptedException {
    pending.add(next);
    while (pending.size() >= mostPending
        || (!pending.isEmpty() && pending.element().result().isDone())) {
      pending.remove().finish();
    }
  }

  private void help(Runnable task) {
    try {
      workers.execute(() -> supervise(task));
    } catch (RejectedExecutionException ignored) {
      // The run has been given up, and no scan waits for a task that has not started.
    }
  }

  private void supervise(Runnable help) {
    try {
      supervisor.help(help, this::addWorker);
    } catch (LostThreadException ignored) {
      // The thread has come back, and nobody waits for it any more.
    }
  }

  private void addWorker() {
    workers.setCorePoolSize(workers.getCorePoolSize() + 1);
  }
}
