package dev.sigscan.daemon.internal.linux;

import java.util.concurrent.TimeUnit;

/** The clock that the kernel stamps files with. It moves in ticks of 1 to 10 ms. */
public final class CoarseClock {
  private static final int CLOCK_REALTIME_COARSE = 5;

  private CoarseClock() {}

  /** Nanoseconds since 1970. No file that changes from now on gets an earlier time. */
  public static long now() {
    long[] time = new long[2];
    if (LibC.clock_gettime(CLOCK_REALTIME_COARSE, time) != 0) {
      throw new IllegalStateException("the kernel has no coarse clock");
    }
    return TimeUnit.SECONDS.toNanos(time[0]) + time[1];
  }
}
