package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.NewFile;
import dev.sigscan.daemon.internal.linux.file.OpenFolder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Restores one file from the quarantine. It is built under a hidden name, and gets its own only
 * when it is whole.
 */
record RestoreOperation(
    QuarantineStore store,
    QuarantineStep.Observer steps,
    QuarantineRecord item,
    OpenFolder folder) {
  private static final Logger LOG = LoggerFactory.getLogger(RestoreOperation.class);

  /** Returns what could not be set as it was. If this throws, the item is still there. */
  @SuppressWarnings("try") // The journal is only held.
  List<String> run() throws IOException {
    if (folder.find(item.name()).isPresent()) {
      throw new FileAlreadyExistsException(
          item.name().toString(), null, "the name is taken, and nothing is ever overwritten");
    }
    try (Journal journal = Journal.begin(store, item.id())) {
      List<String> warnings;
      try {
        steps.reached(QuarantineStep.RESTORE_BEGUN);
        warnings = place();
      } catch (IOException | RuntimeException e) {
        folder.remove(draft());
        store.removeLeftovers(item.id());
        throw e;
      }
      dropItem();
      return warnings;
    }
  }

  private List<String> place() throws IOException {
    folder.remove(draft());
    try (NewFile file = folder.create(draft())) {
      copyContent(file);
      List<String> warnings = item.metadata().applyTo(file);
      file.sync();
      steps.reached(QuarantineStep.RESTORE_COPIED);
      giveName(file.status());
      return warnings;
    }
  }

  private void copyContent(NewFile file) throws IOException {
    try (FileChannel stored = store.openData(item.id());
        OutputStream out = file.content()) {
      String hash =
          ContentScrambler.unscramble(
              stored,
              item.key(),
              (bytes, length) -> {
                out.write(bytes, 0, length);
                steps.reached(QuarantineStep.RESTORE_WRITING);
              });
      if (!hash.equals(item.sha256())) {
        throw new IOException("the stored content is damaged: its SHA-256 is not the recorded one");
      }
    }
  }

  /** The mark comes first, since the watcher scans the file as soon as it has its name. */
  private void giveName(FileStatus file) throws IOException {
    RestoredFiles restored = new RestoredFiles(store);
    try {
      restored.mark(file, item);
      steps.reached(QuarantineStep.RESTORE_MARKED);
      folder.renameIfFree(draft(), item.name());
    } catch (IOException e) {
      restored.unmark(file);
      throw e;
    }
    folder.sync();
    if (folder.find(item.name()).filter(file::isSameFile).isEmpty()) {
      throw new IOException("the file was moved or replaced while it was restored");
    }
  }

  private void dropItem() {
    try {
      steps.reached(QuarantineStep.RESTORE_PLACED);
      store.deleteRecord(item.id());
      steps.reached(QuarantineStep.RESTORE_UNRECORDED);
      store.removeLeftovers(item.id());
    } catch (IOException e) {
      LOG.warn(
          "Cannot drop the restored item {}; the next start will: {}",
          item.id(),
          SafeText.of(e.toString()));
    }
  }

  private Path draft() {
    return new TemporaryNames(item.id()).returning();
  }
}
