package dev.sigscan.daemon.internal.service;

import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.service.database.LoadedDatabase;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The state of the service at one moment. */
public record ServiceStatus(
    boolean ready,
    LoadedDatabase database,
    Optional<String> reloadError,
    Workload queue,
    Watching watcher,
    Instant started,
    Scans scans) {

  /**
   * The scans since the start.
   *
   * @param answeredOk the incomplete ones that a clamd client was told are OK
   */
  public record Scans(Map<Verdict, Long> verdicts, long answeredOk) {}

  /**
   * The workers and their queue.
   *
   * @param busy the workers that are running a task
   * @param requests the scan requests that are waiting or running
   * @param lost the threads that are stuck in a scan, and have been replaced
   * @param lostLimit how many of those make the daemon unhealthy
   */
  public record Workload(int threads, int busy, int requests, int lost, int lostLimit) {
    /** Why the daemon needs a restart, if it has lost too many workers. It still serves scans. */
    public Optional<String> fault() {
      return lost < lostLimit
          ? Optional.empty()
          : Optional.of(lost + " workers are stuck in scans; restart the daemon");
    }
  }

  /**
   * The watcher.
   *
   * @param folders the configured folders
   * @param backlog the folders whose files have yet to be checked
   * @param pending the files that wait for a scan or are being scanned
   * @param overflows how often the kernel has dropped events
   */
  public record Watching(
      List<Path> folders, Coverage coverage, int backlog, int pending, long overflows) {
    public static final Watching NOTHING =
        new Watching(List.of(), new Coverage(0, 0, List.of(), 0), 0, 0, 0);
  }

  /**
   * How the watched folders and their subfolders are followed.
   *
   * @param watches the folders with a watch
   * @param polled the folders that are polled, for the {@code pollReasons}
   * @param unwatched the folders that can be neither watched nor polled
   */
  public record Coverage(int watches, int polled, List<String> pollReasons, int unwatched) {}
}
