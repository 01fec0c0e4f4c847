package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Database;
import dev.sigscan.daemon.internal.action.Actions;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.seen.SeenFiles;
import dev.sigscan.daemon.internal.service.ScanService;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The queues, tables and services that the folder watcher's threads share with the scanning
 * workers.
 */
record WatchContext(
    WatchTuning tuning,
    ScanService service,
    SeenFiles seen,
    Actions actions,
    WatchRoots roots,
    WatchTable table,
    WatchReports reports,
    PendingFiles pending,
    WriteDebouncer debouncer,
    HardLinkFolders linked,
    RecentFiles recent) {
  /** The database that is in service now. */
  Database database() {
    return service.database().get().database();
  }

  /** Null unless it is a regular file that is to be scanned. */
  @Nullable FileStatus statusOfWanted(Path file) throws IOException {
    try {
      FileStatus status = roots.wantsFile(file) ? FileStatus.of(file) : null;
      return status != null && status.isRegular() ? status : null;
    } catch (NoSuchFileException e) {
      return null;
    }
  }
}
