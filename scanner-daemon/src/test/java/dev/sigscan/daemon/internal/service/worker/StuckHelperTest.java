package dev.sigscan.daemon.internal.service.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Database;
import dev.sigscan.LoadOptions;
import dev.sigscan.ScanMonitor;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class StuckHelperTest {
  private final LostWorkers lost = new LostWorkers(1);
  private final ScanSupervisor supervisor = new ScanSupervisor(lost, Duration.ofMillis(100));
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  @Test
  void aHelperThatSticksPastItsScansDeadlineIsCountedAndReplaced(@TempDir Path folder)
      throws Exception {
    Path rules = Files.writeString(folder.resolve("a.ndb"), TestDaemon.signature("M", "marker"));
    Database database = Database.load(List.of(rules), LoadOptions.defaults());
    WorkerPool pool = new WorkerPool(1, Runnable::run);
    try {
      List<Runnable> tasks = new ArrayList<>();
      ScanOptions options = ScanOptions.defaults().withMaxTime(Duration.ofMillis(200));
      Scanner scanner = new Scanner(database, options.withHelpers(tasks::add));
      byte[] zip = zipOfOneMember();
      // A cold scan may run out of time before it comes to the member.
      while (tasks.isEmpty()) {
        new ScanMonitor().run(() -> scanner.scan(zip));
      }
      Executor helpers = pool.helpers(supervisor);
      helpers.execute(
          () -> {
            tasks.get(0).run();
            released.join();
          });

      // The pool's only worker is stuck, so another must run this.
      CompletableFuture.runAsync(() -> {}, helpers).get();
      assertThat(lost.count()).isOne();
      released.complete(null);
      TestDaemon.await(() -> lost.count() == 0);
    } finally {
      released.complete(null);
      pool.close();
    }
  }

  private static byte[] zipOfOneMember() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("member"));
      zip.write(new byte[100_000]);
    }
    return bytes.toByteArray();
  }
}
