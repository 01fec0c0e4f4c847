package dev.sigscan.daemon.internal.service;

import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.Scanner;
import dev.sigscan.SpooledContent;
import dev.sigscan.daemon.internal.files.ScanRunner;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Content that a client is sending. One thread feeds it and never waits for the disk: the first
 * bytes stay in memory, and the rest are written to the spool by another thread.
 */
public final class Upload {
  private static final Logger LOG = LoggerFactory.getLogger(Upload.class);
  private static final int MEMORY_BYTES = 256 << 10;
  private static final int BACKLOG_BYTES = 512 << 10;

  private final SpooledContent spool;
  private final Quota space;
  private final @Nullable Caller caller;
  private final Executor disk;
  private final Runnable onRoom;
  private final AtomicLong backlog = new AtomicLong();
  private long received;

  /** How much of the shared space this holds. For the disk thread alone. */
  private long spaceTaken;

  private volatile @Nullable IOException failure;
  private volatile boolean closed;

  /** {@code disk} must run its tasks in order. */
  Upload(Path spoolFolder, Quota space, @Nullable Caller caller, Executor disk, Runnable onRoom) {
    this.space = space;
    this.caller = caller;
    this.spool = new SpooledContent(spoolFolder, MEMORY_BYTES);
    this.disk = disk;
    this.onRoom = onRoom;
  }

  /** Adds bytes, and keeps the array. */
  public void write(byte[] bytes) {
    received += bytes.length;
    if (received <= MEMORY_BYTES) {
      store(bytes);
      return;
    }
    long size = received;
    backlog.addAndGet(bytes.length);
    disk.execute(
        () -> {
          growTo(size);
          store(bytes);
          if (backlog.addAndGet(-bytes.length) == 0) {
            onRoom.run();
          }
        });
  }

  /** Whether to go on reading. After a no, the callback runs once the disk has caught up. */
  public boolean hasRoom() {
    return backlog.get() < BACKLOG_BYTES;
  }

  /** Whether every byte written so far is stored. After a no, the callback runs once it is. */
  public boolean isStored() {
    return backlog.get() == 0;
  }

  /** Throws the content away. */
  public void discard() {
    closed = true;
    disk.execute(this::release);
  }

  /** Content that could not be stored whole gets an error report, never a scan of a part. */
  Report scan(Scanner scanner, ScanRunner runner) {
    IOException cause = failure;
    if (cause == null) {
      try {
        spool.flush();
        return runner.run(() -> scanner.scan(spool));
      } catch (IOException e) {
        cause = e;
      }
    }
    String message = "cannot spool the stream: " + cause.getMessage();
    return Report.error(scanner.database().id(), Problem.of(ProblemCode.READ_FAILED, message));
  }

  private void growTo(long size) {
    if (failure != null || closed) {
      return;
    }
    Quota.Outcome outcome = space.take(caller, size - spaceTaken);
    if (outcome == Quota.Outcome.TAKEN) {
      spaceTaken = size;
      return;
    }
    String reason =
        "all streams together may have " + Plural.of(space.limit(), "byte") + " at most";
    if (outcome == Quota.Outcome.KEPT_FOR_OTHERS) {
      reason += ", and the rest is kept for other users";
    }
    failure = new IOException(reason + " (limits: spool-size)");
    // At once, so that the uploads which compete for the space do not all fail.
    release();
  }

  private void release() {
    space.giveBack(caller, spaceTaken);
    spaceTaken = 0;
    try {
      spool.close();
    } catch (IOException e) {
      LOG.warn("Cannot close a spool file", e);
    }
  }

  private void store(byte[] bytes) {
    try {
      if (failure == null && !closed) {
        spool.write(bytes, 0, bytes.length);
      }
    } catch (IOException e) {
      failure = e;
    }
  }
}
