package dev.sigscan.daemon.internal.watch;

import dev.sigscan.Scanner;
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
  /** A scanner with the database that is in service now. */
  Scanner scanner() {
    return service.scanner(service.defaultOptions());
  }
}
