package dev.sigscan.daemon.internal.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.worker.SingleTask;
import dev.sigscan.daemon.internal.service.worker.WorkerPool;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class LivenessCheckTest {
  @TempDir Path home;

  @Test
  void aStuckSocketThreadIsAFaultUntilItMoves() {
    List<Runnable> waiting = new ArrayList<>();
    LivenessCheck health = new LivenessCheck(waiting::add, Runnable::run, () -> 0);
    assertThat(health.fault()).isEmpty();
    assertThat(health.fault().orElseThrow()).contains("sockets");
    waiting.forEach(Runnable::run);
    assertThat(health.fault()).isEmpty();
  }

  @Test
  void busyWorkersAreHealthyAndBlockedOnesAreNot() {
    AtomicLong time = new AtomicLong();
    LivenessCheck health = new LivenessCheck(Runnable::run, neverRun -> {}, time::get);
    assertThat(health.fault()).isEmpty();
    time.incrementAndGet();
    assertThat(health.fault()).isEmpty();
    assertThat(health.fault()).contains("every worker is blocked");
  }

  @Test
  @Timeout(60)
  void probesReachTheRealWorkersAndTheirTimeIsCounted() throws Exception {
    try (ScanService service = new ScanService(TestDaemon.config(home, unchanged -> {}))) {
      CompletableFuture.runAsync(() -> {}, probe -> service.submit(new SingleTask(probe))).get();
      assertThat(WorkerPool.timeUsed()).isPositive();
    }
  }
}
