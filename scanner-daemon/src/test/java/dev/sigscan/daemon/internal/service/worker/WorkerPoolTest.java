package dev.sigscan.daemon.internal.service.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class WorkerPoolTest {
  private WorkerPool pool;

  @AfterEach
  void close() {
    pool.close();
  }

  @Test
  void jobsTakeTurns() {
    pool = new WorkerPool(1, Runnable::run);
    CompletableFuture<Void> gate = new CompletableFuture<>();
    StringBuilder order = new StringBuilder();
    pool.submit(new Tasks(1, gate::join));
    Tasks large = new Tasks(5, () -> order.append('L'));
    pool.submit(large);
    pool.submit(new Tasks(2, () -> order.append('s')));
    gate.complete(null);
    assertThat(large.ending.join()).isEqualTo(EndReason.COMPLETED);
    assertThat(order).hasToString("LsLsLLL");
  }

  @Test
  void oneJobUsesAllWorkersAndCancellingInterruptsThem() throws InterruptedException {
    pool = new WorkerPool(3, Runnable::run);
    CountDownLatch running = new CountDownLatch(3);
    AtomicInteger interrupted = new AtomicInteger();
    Tasks tasks =
        new Tasks(
            100,
            () -> {
              running.countDown();
              try {
                Thread.sleep(Long.MAX_VALUE);
              } catch (InterruptedException e) {
                interrupted.incrementAndGet();
              }
            });
    WorkerPool.Job job = pool.submit(tasks);
    running.await();
    job.cancel(EndReason.CANCELLED);
    assertThat(tasks.ending.join()).isEqualTo(EndReason.CANCELLED);
    assertThat(interrupted).hasValue(3);
  }

  @Test
  void aTaskThatThrowsFailsItsJobAndNoOther() {
    pool = new WorkerPool(1, Runnable::run);
    Tasks failing =
        new Tasks(
            2,
            () -> {
              throw new StackOverflowError("thrown on purpose");
            });
    Tasks sound = new Tasks(2, () -> assertThat(Thread.interrupted()).isFalse());
    pool.submit(failing);
    pool.submit(sound);
    assertThat(failing.ending.join()).isEqualTo(EndReason.FAILED);
    assertThat(sound.ending.join()).isEqualTo(EndReason.COMPLETED);
  }

  private static final class Tasks implements TaskSource {
    final CompletableFuture<EndReason> ending = new CompletableFuture<>();
    private final Task task;
    private int left;

    Tasks(int count, Task task) {
      this.left = count;
      this.task = task;
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public Task next() {
      return left-- > 0 ? task : null;
    }

    @Override
    public void end(EndReason how) {
      ending.complete(how);
    }
  }
}
