package dev.sigscan.daemon.internal.lifecycle;

import dev.sigscan.ScanOptions;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Makes the scan of a large file stick, deaf to interrupts, until this is closed. Such a scan asks
 * for helpers, and the request never returns. Scan with one thread, or the pool's own helpers are
 * used.
 */
public final class StuckScans implements AutoCloseable {
  private static final int LARGE = 17 << 20;

  private final CompletableFuture<Void> released = new CompletableFuture<>();

  public ScanOptions options(ScanOptions options) {
    return options
        .withUnpack(false)
        .withMaxTime(Duration.ofMillis(1))
        .withHelpers(task -> released.join());
  }

  /** Writes a file whose scan sticks. */
  public static Path write(Path path) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(LARGE);
    }
    return path;
  }

  public void release() {
    released.complete(null);
  }

  @Override
  public void close() {
    release();
  }
}
