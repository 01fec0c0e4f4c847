package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.FeedVersion;
import dev.sigscan.daemon.internal.log.ClamdLogs;
import dev.sigscan.daemon.internal.service.ServiceStatus;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** The replies to VERSION, VERSIONCOMMANDS and STATS, in the forms that clamd's clients parse. */
public final class ClamdStatusText {
  /** The release whose protocol this is. Clients choose their commands by it. */
  public static final String ENGINE_VERSION = "1.4.6";

  private static final double MEGABYTE = 1 << 20;

  private ClamdStatusText() {}

  public static String version(Optional<FeedVersion> release) {
    return "ClamAV "
        + ENGINE_VERSION
        + release
            .map(it -> "/" + it.version() + "/" + ClamdLogs.CTIME.format(it.built()))
            .orElse("");
  }

  static String commands() {
    return "| COMMANDS: "
        + Arrays.stream(Verb.values()).map(Verb::name).collect(Collectors.joining(" "));
  }

  static String stats(ServiceStatus.Workload queue) {
    Runtime heap = Runtime.getRuntime();
    return String.format(
        Locale.ROOT,
        """
        POOLS: 1

        STATE: VALID PRIMARY
        THREADS: live %d  idle %d max %d idle-timeout 0
        QUEUE: %d items
        \tSTATS 0.000000\s

        MEMSTATS: heap N/A mmap N/A used N/A free N/A releasable N/A pools 1 \
        pools_used %.3fM pools_total %.3fM
        END""",
        queue.threads(),
        queue.threads() - queue.busy(),
        queue.threads(),
        Math.max(0, queue.requests() - queue.busy()),
        (heap.totalMemory() - heap.freeMemory()) / MEGABYTE,
        heap.totalMemory() / MEGABYTE);
  }
}
