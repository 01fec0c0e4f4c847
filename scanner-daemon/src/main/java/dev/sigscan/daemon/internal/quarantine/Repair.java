package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.FileStatus;
import dev.sigscan.daemon.internal.linux.Folder;
import dev.sigscan.daemon.internal.linux.OpenFile;
import java.io.IOException;
import java.nio.file.Files;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Completes or undoes the quarantine's operations that a crash cut short. In doubt it keeps two
 * copies.
 */
final class Repair {
  private static final Logger LOG = LoggerFactory.getLogger(Repair.class);

  private Repair() {}

  @SuppressWarnings("try") // The journal is only held.
  static void all(Store store) throws IOException {
    for (String id : store.ids(Store.JOURNAL)) {
      try (Journal journal = Journal.begin(store, id)) {
        if (Files.exists(store.file(id + Store.RECORD))) {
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

  private static void repair(Store store, Item item) throws IOException {
    PrivateNames names = new PrivateNames(item.id());
    try (Folder folder = Folder.openExactly(item.folder())) {
      names.putBack(folder, item.name());
      folder.remove(names.returning());
      folder.sync();
      if (isInPlace(store, item, folder)) {
        store.deleteRecord(item.id());
      }
    }
  }

  /** Whether the original, or the file restored from this item, is whole under its name. */
  private static boolean isInPlace(Store store, Item item, Folder folder) throws IOException {
    if (folder.find(item.name()).filter(FileStatus::isRegular).isEmpty()) {
      return false;
    }
    try (OpenFile file = OpenFile.openNoFollow(folder.entry(item.name()))) {
      FileStatus status = file.status();
      return (status.inode() == item.inode() || new RestoredFiles(store).cameFrom(status, item))
          && Content.hash(file.channel(), status.size()).equals(item.sha256());
    }
  }
}
