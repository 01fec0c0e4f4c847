package dev.sigscan.daemon.internal.service;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The state of the service at one moment. */
public record Status(
    boolean ready,
    LoadedDatabase database,
    Optional<String> reloadError,
    Workload queue,
    Watching watcher) {
  /**
   * The workers and their queue.
   *
   * @param busy the workers that are running a task
   * @param requests the scan requests that are waiting or running
   */
  public record Workload(int threads, int busy, int requests) {}

  /**
   * The watcher.
   *
   * @param folders the configured folders
   * @param watches the folders with a watch, subfolders included
   * @param unwatched the folders that should have a watch and have none
   * @param pending the files that wait for a scan
   * @param overflows how often the kernel has dropped events
   */
  public record Watching(
      List<Path> folders, int watches, int unwatched, int pending, long overflows) {
    public static final Watching NOTHING = new Watching(List.of(), 0, 0, 0, 0);
  }
}
