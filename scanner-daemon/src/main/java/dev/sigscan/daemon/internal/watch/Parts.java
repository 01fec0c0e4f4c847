package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Database;
import dev.sigscan.daemon.internal.action.Actions;
import dev.sigscan.daemon.internal.seen.SeenFiles;
import dev.sigscan.daemon.internal.service.ScanService;

/** What the watcher's threads and the workers share. */
record Parts(
    Tuning tuning,
    ScanService service,
    SeenFiles seen,
    Actions actions,
    WatchRoots roots,
    WatchTable table,
    WatchReports reports,
    PendingFiles pending,
    RestlessFiles restless,
    LinkedFolders linked) {
  /** The database that is in service now. */
  Database database() {
    return service.database().get().database();
  }
}
