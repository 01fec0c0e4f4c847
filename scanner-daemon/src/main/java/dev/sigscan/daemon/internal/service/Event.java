package dev.sigscan.daemon.internal.service;

import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.service.database.LoadedDatabase;
import java.nio.file.Path;

/** Something that subscribers are told. */
public sealed interface Event {
  /** The watcher scanned a file, or failed to. */
  record Scanned(FileReport file) implements Event {}

  /** An infected file was taken away, and is now this item of the quarantine. */
  record Quarantined(Path path, String item) implements Event {}

  /** Quarantine is on, but an infected file was left where it is. */
  record NotQuarantined(Path path, String reason) implements Event {}

  /** A new database serves scans. */
  record Reloaded(LoadedDatabase database) implements Event {}

  /** A reload failed, and the old database still serves scans. */
  record ReloadFailed(String message) implements Event {}

  /** The kernel dropped file events, so every watched file is being checked again. */
  record Overflow() implements Event {}

  /** This subscriber was too slow and missed {@code count} events, of which some were hits. */
  record Lost(long count, long infected) implements Event {}
}
