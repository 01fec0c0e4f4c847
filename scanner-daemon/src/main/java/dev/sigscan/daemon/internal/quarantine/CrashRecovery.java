package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.linux.file.OpenFolder;
import java.io.IOException;
import java.nio.file.Files;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Completes or undoes the quarantine's operations that a crash cut short. In doubt it keeps two
 * copies.
 */
final class CrashRecovery {
  private static final Logger LOG = LoggerFactory.getLogger(CrashRecovery.class);

  private CrashRecovery() {}

  @SuppressWarnings("try") // The journal is only held.
  static void all(QuarantineStore store) throws IOException {
    for (String id : store.ids(QuarantineStore.JOURNAL)) {
      try (Journal journal = Journal.begin(store, id)) {
        if (Files.exists(store.file(id + QuarantineStore.RECORD))) {
          repair(store, store.read(id));
        }
        store.removeLeftovers(id);
        LOG.info("Settled the interrupted work on quarantine item {}", id);
      } catch (IOException e) {
        LOG.warn(
            "Cannot settle quarantine item {}, which is kept: {}",
            id,
            SafeText.of(Problem.of(e).message()));
      }
    }
  }

  private static void repair(QuarantineStore store, QuarantineRecord item) throws IOException {
    TemporaryNames names = new TemporaryNames(item.id());
    try (OpenFolder folder = OpenFolder.openExactly(item.folder())) {
      names.putBack(folder, item.name());
      folder.remove(names.returning());
      folder.sync();
      if (isInPlace(store, item, folder)) {
        store.deleteRecord(item.id());
      }
    }
  }

  /** Whether the original, or the file restored from this item, is whole under its name. */
  private static boolean isInPlace(QuarantineStore store, QuarantineRecord item, OpenFolder folder)
      throws IOException {
    if (folder.find(item.name()).filter(FileStatus::isRegular).isEmpty()) {
      return false;
    }
    try (OpenFile file = OpenFile.openNoFollow(folder.entry(item.name()))) {
      FileStatus status = file.status();
      return (status.inode() == item.inode() || new RestoredFiles(store).cameFrom(status, item))
          && ContentScrambler.hash(file.channel(), status.size()).equals(item.sha256());
    }
  }
}
