package dev.sigscan.daemon.internal.watch;

import dev.sigscan.daemon.internal.linux.file.Inotify;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Predicate;

/**
 * The watcher's times and bounds, which tests shrink.
 *
 * @param quiet how long a file that is still open must rest before it is scanned
 * @param longestWait how long a file that never rests goes without a scan
 * @param pollPause the least pause between two rounds of polling
 * @param walkPause the least pause before a walk of all folders that nothing asked for
 * @param maxPending the most files that wait by name; beyond it, their folders wait
 * @param maxRecent the most files that are polled because they changed recently
 * @param maxWatches a limit on watches, besides the kernel's
 * @param sendsNoEvents tells the folders that can change without an event
 */
record WatchTuning(
    Duration quiet,
    Duration longestWait,
    Duration pollPause,
    Duration walkPause,
    int maxPending,
    int maxRecent,
    int maxWatches,
    Predicate<Path> sendsNoEvents) {
  static final WatchTuning DEFAULTS =
      new WatchTuning(
          Duration.ofSeconds(1),
          Duration.ofMinutes(1),
          Duration.ofSeconds(2),
          Duration.ofMinutes(1),
          32_768,
          4096,
          Integer.MAX_VALUE,
          Inotify::missesChanges);
}
