package dev.sigscan.daemon.internal.action;

import dev.sigscan.Report;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.linux.OpenFile;
import dev.sigscan.daemon.internal.service.ScanService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Acts on the watcher's reports. Thread-safe. */
public final class Actions implements AutoCloseable {
  private final Config config;

  private Actions(Config config) {
    this.config = config;
  }

  public static Actions open(Config config, ScanService service) throws IOException {
    return new Actions(config);
  }

  /** Acts on a report that is not clean. {@code file} is null if it could not be opened. */
  public void onReport(Path path, @Nullable OpenFile file, Report report) {}

  /** The folders that must never be watched. */
  public List<Path> ownPaths() {
    return List.of(config.state());
  }

  /** Whether the quarantine is using this name just now. Ask before opening a file, and skip it. */
  public boolean isInTransit(Path path) {
    return false;
  }

  @Override
  public void close() {}
}
