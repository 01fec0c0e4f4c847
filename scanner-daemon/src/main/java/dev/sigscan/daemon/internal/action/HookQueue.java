package dev.sigscan.daemon.internal.action;

import dev.sigscan.daemon.internal.service.worker.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;

/**
 * The reports that wait for one hook. They are delivered in order on a thread of their own, so that
 * a slow hook never delays a scan.
 */
final class HookQueue implements AutoCloseable {
  static final int MAX_WAITING_BYTES = 16 << 20;
  private static final long STOP_SECONDS = 1;

  private final ExecutorService thread = Executors.newSingleThreadExecutor(Threads.named("hook"));
  private final Semaphore room = new Semaphore(MAX_WAITING_BYTES);
  private final Hook hook;
  private final Duration limit;
  private final BiConsumer<Path, String> onFailure;

  /** {@code onFailure} is told each file whose report was not delivered, and why. */
  HookQueue(Hook hook, Duration limit, BiConsumer<Path, String> onFailure) {
    this.hook = hook;
    this.limit = limit;
    this.onFailure = onFailure;
  }

  void offer(Path file, byte[] line) {
    if (!room.tryAcquire(weight(line))) {
      onFailure.accept(file, "too many reports are waiting");
      return;
    }
    Delivery delivery = new Delivery(file, line);
    try {
      thread.execute(delivery);
    } catch (RejectedExecutionException stopped) {
      delivery.abandon();
    }
  }

  @Override
  public void close() {
    thread.shutdown();
    try {
      if (!thread.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS)) {
        thread.shutdownNow().forEach(waiting -> ((Delivery) waiting).abandon());
        thread.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      thread.shutdownNow();
      Thread.currentThread().interrupt();
    }
  }

  private static int weight(byte[] line) {
    return Math.min(line.length, MAX_WAITING_BYTES);
  }

  private final class Delivery implements Runnable {
    private final Path file;
    private final byte[] line;

    Delivery(Path file, byte[] line) {
      this.file = file;
      this.line = line;
    }

    @Override
    public void run() {
      try {
        hook.deliver(line, limit);
      } catch (IOException e) {
        onFailure.accept(file, String.valueOf(e.getMessage()));
      } catch (TimeoutException e) {
        onFailure.accept(file, "not done within " + limit.toSeconds() + " s");
      } catch (InterruptedException e) {
        abandon();
      } finally {
        room.release(weight(line));
      }
    }

    void abandon() {
      onFailure.accept(file, "the daemon stopped");
    }
  }
}
