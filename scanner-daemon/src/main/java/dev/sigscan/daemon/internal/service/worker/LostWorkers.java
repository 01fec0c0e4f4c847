package dev.sigscan.daemon.internal.service.worker;

import dev.sigscan.daemon.internal.files.SafeText;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts and logs the threads that are stuck in a scan, and says when they are too many. */
public final class LostWorkers implements ScanSupervisor.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(LostWorkers.class);
  private static final int LOGGED_FRAMES = 12;

  /** How far past the limit the daemon goes on scanning, when nothing restarts it. */
  private static final int REFUSAL_FACTOR = 8;

  private final AtomicInteger count = new AtomicInteger();
  private final int limit;

  /** One file alone must not make a daemon unhealthy, so the limit is at least two. */
  public LostWorkers(int workers) {
    limit = Math.max(2, workers);
  }

  public int count() {
    return count.get();
  }

  /** The count at which lost threads may be using half of the processor time meant for scans. */
  public int limit() {
    return limit;
  }

  /** Whether to start no more scans, so that lost threads cannot fill the machine. */
  public boolean forbidScans() {
    return count() >= REFUSAL_FACTOR * limit;
  }

  @Override
  public void lost(String path, StackTraceElement[] stack) {
    LOG.error(
        "Replaced a worker that is stuck in {} ({} lost; unhealthy from {}), at {}",
        name(path),
        count.incrementAndGet(),
        limit,
        Arrays.stream(stack)
            .limit(LOGGED_FRAMES)
            .map(String::valueOf)
            .collect(Collectors.joining(" < ")));
  }

  @Override
  public void returned(String path) {
    LOG.info(
        "The worker that was stuck in {} has returned ({} lost)",
        name(path),
        count.decrementAndGet());
  }

  private static String name(String path) {
    return path.isEmpty() ? "a stream" : SafeText.of(path);
  }
}
