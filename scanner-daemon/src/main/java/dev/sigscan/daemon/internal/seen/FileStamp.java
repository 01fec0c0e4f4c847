package dev.sigscan.daemon.internal.seen;

import dev.sigscan.daemon.internal.linux.CoarseClock;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A file's identity, size and times, which tell whether it has changed. Times are in nanoseconds
 * since 1970.
 */
record FileStamp(long device, long inode, long size, long modified, long changed) {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final long CENTISECOND = SECOND / 100;
  private static final long LONGEST_WAIT = 2 * CENTISECOND;
  private static final long PAUSE = TimeUnit.MICROSECONDS.toNanos(200);

  static FileStamp of(FileStatus status) {
    return new FileStamp(
        status.device(),
        status.inode(),
        status.size(),
        status.modifiedNanos(),
        status.changedNanos());
  }

  /**
   * Whether any change from now on gives another stamp. A write within the same tick of the clock
   * does not, so this waits for the next tick if that is near.
   */
  boolean awaitNextTick() {
    long safe = changed + granularity();
    long giveUp = System.nanoTime() + LONGEST_WAIT;
    for (long now = CoarseClock.now(); now < safe; now = CoarseClock.now()) {
      if (safe - now > LONGEST_WAIT || System.nanoTime() - giveUp > 0) {
        return false;
      }
      LockSupport.parkNanos(PAUSE);
    }
    return true;
  }

  /** A round time is taken for a file system that rounds: FAT to 2 s, exFAT to 10 ms. */
  private long granularity() {
    if (changed % SECOND == 0) {
      return 2 * SECOND;
    }
    return changed % CENTISECOND == 0 ? CENTISECOND : TimeUnit.MICROSECONDS.toNanos(1);
  }
}
