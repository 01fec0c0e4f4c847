package dev.sigscan.daemon.internal.seen;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.SafeText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens the H2 MVStore file that records the scanned files, and replaces or bypasses one that
 * cannot be used.
 */
record SeenStoreFile(Path file) {
  static final int VERSION = 1;
  private static final Logger LOG = LoggerFactory.getLogger(SeenStoreFile.class);
  private static final int CACHE_MB = 4;
  private static final int UNSAVED_KB = 4096;
  private static final Set<Integer> NOT_DAMAGE =
      Set.of(
          DataUtils.ERROR_FILE_LOCKED,
          DataUtils.ERROR_UNSUPPORTED_FORMAT,
          DataUtils.ERROR_WRITING_FAILED);

  /** The persistent store, or failing that a temporary one. */
  MVStore open() {
    try {
      return openPersistent();
    } catch (IOException e) {
      return leaveAlone(Problem.of(e).message());
    } catch (RuntimeException | AssertionError e) {
      return replace(e);
    }
  }

  /** The store to go on with after a failure. */
  MVStore replace(Throwable failure) {
    if (failure instanceof MVStoreException e && NOT_DAMAGE.contains(e.getErrorCode())) {
      return leaveAlone(String.valueOf(e.getMessage()));
    }
    Path aside = file.resolveSibling(file.getFileName() + ".damaged");
    try {
      Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
      LOG.warn(
          "The record of scanned files is damaged; it is set aside as {} and rebuilt: {}",
          SafeText.of(aside.toString()),
          SafeText.of(failure.toString()));
      return openPersistent();
    } catch (IOException | RuntimeException e) {
      return leaveAlone(e.toString());
    }
  }

  /** A store that ends with this process: a file without a name, or failing that the heap. */
  MVStore openTemporary() {
    try {
      Path temporary = Files.createTempFile(file.getParent(), "seen", ".tmp");
      try {
        return builder(temporary).open();
      } finally {
        Files.delete(temporary);
      }
    } catch (IOException | RuntimeException e) {
      return inMemory(e);
    }
  }

  static MVStore inMemory(Throwable reason) {
    LOG.warn("Scanned files are remembered in memory: {}", SafeText.of(reason.toString()));
    return new MVStore.Builder().open();
  }

  private MVStore openPersistent() throws IOException {
    if (!Files.exists(file)) {
      // It lists the names of other people's files.
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else if (Files.size(file) > 0) {
      try (MVStore unchanged = builder(file).readOnly().open()) {
        if (unchanged.getStoreVersion() > VERSION) {
          return leaveAlone("a later sigscan wrote it, in format " + unchanged.getStoreVersion());
        }
      }
    }
    MVStore store = builder(file).open();
    try {
      store.setStoreVersion(VERSION);
    } catch (RuntimeException e) {
      store.closeImmediately();
      throw e;
    }
    return store;
  }

  private MVStore leaveAlone(String reason) {
    LOG.warn(
        "{} is left as it is, and what is scanned now is forgotten at the next start: {}",
        SafeText.of(file.toString()),
        SafeText.of(reason));
    return openTemporary();
  }

  private static MVStore.Builder builder(Path path) {
    return new MVStore.Builder()
        .fileName(path.toString())
        .cacheSize(CACHE_MB)
        .autoCommitBufferSize(UNSAVED_KB)
        .compress();
  }
}
