package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.Report;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.NewFile;
import dev.sigscan.daemon.internal.linux.file.OpenFolder;
import dev.sigscan.daemon.internal.linux.file.PathDescriptor;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves one file into the quarantine. The copy is durable first. Linux cannot unlink a name only if
 * it is a given file, so the name is then moved aside, where it is checked and either removed or
 * put back.
 */
record QuarantineOperation(
    QuarantineStore store,
    QuarantineStep.Observer steps,
    String id,
    OpenFolder folder,
    Path name,
    FileStatus scanned,
    FileChannel content) {
  private static final Logger LOG = LoggerFactory.getLogger(QuarantineOperation.class);

  /** If this throws, the file has not been removed. */
  @SuppressWarnings("try") // The journal is only held.
  void run(Report report) throws IOException {
    FileMetadata metadata = readMetadata();
    store.prepare();
    store.requireRoom(scanned.size());
    try (Journal journal = Journal.begin(store, id)) {
      try {
        steps.reached(QuarantineStep.TAKE_BEGUN);
        removeOriginal(copy(metadata, report));
      } catch (IOException | RuntimeException e) {
        undo();
        throw e;
      }
      finish();
    }
  }

  private FileMetadata readMetadata() throws IOException {
    requireAsScanned();
    try (PathDescriptor file = PathDescriptor.of(folder.entry(name), false)) {
      if (!file.status().isSameVersion(scanned)) {
        throw new FileChangedException();
      }
      return FileMetadata.of(file);
    }
  }

  private QuarantineRecord copy(FileMetadata metadata, Report report) throws IOException {
    String key = QuarantineStore.randomHex(ContentScrambler.KEY_BYTES);
    String hash = copyContent(key);
    steps.reached(QuarantineStep.TAKE_COPIED);
    QuarantineRecord item =
        new QuarantineRecord(
            QuarantineRecord.VERSION,
            id,
            Base64.getEncoder().encodeToString(RawPaths.bytes(folder.location().resolve(name))),
            Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
            scanned.inode(),
            scanned.size(),
            hash,
            key,
            metadata,
            QuarantineRecord.treeOf(report));
    store.record(item);
    steps.reached(QuarantineStep.TAKE_RECORDED);
    return item;
  }

  private String copyContent(String key) throws IOException {
    try (NewFile data = store.createData(id);
        OutputStream out = data.content()) {
      String hash =
          ContentScrambler.scramble(
              content,
              scanned.size(),
              key,
              (bytes, length) -> {
                out.write(bytes, 0, length);
                steps.reached(QuarantineStep.TAKE_WRITING);
              });
      data.sync();
      return hash;
    }
  }

  private void removeOriginal(QuarantineRecord item) throws IOException {
    Path aside = new TemporaryNames(id).leaving();
    requireAsScanned();
    steps.reached(QuarantineStep.TAKE_CHECKED);
    folder.rename(name, aside);
    steps.reached(QuarantineStep.TAKE_MOVED_ASIDE);
    // The rename has set the ctime, so the hash stands in for it.
    if (!ContentScrambler.hash(content, scanned.size()).equals(item.sha256())
        || folder.find(aside).filter(scanned::looksUnchanged).isEmpty()) {
      throw new FileChangedException();
    }
    steps.reached(QuarantineStep.TAKE_VERIFIED);
    folder.remove(aside);
  }

  private void requireAsScanned() throws IOException {
    if (folder.find(name).filter(scanned::isSameVersion).isEmpty()) {
      throw new FileChangedException();
    }
  }

  private void undo() {
    try {
      new TemporaryNames(id).putBack(folder, name);
      store.deleteRecord(id);
      store.removeLeftovers(id);
    } catch (IOException e) {
      LOG.error(
          "Cannot undo quarantine item {}; the next start will: {}", id, SafeText.of(e.toString()));
    }
  }

  /** The item is now the only copy, so no failure in here may undo it. */
  private void finish() {
    try {
      steps.reached(QuarantineStep.TAKE_REMOVED);
      folder.sync();
      store.removeLeftovers(id);
    } catch (IOException e) {
      LOG.warn(
          "Cannot tidy up after quarantine item {}; the next start will: {}",
          id,
          SafeText.of(e.toString()));
    }
  }
}
