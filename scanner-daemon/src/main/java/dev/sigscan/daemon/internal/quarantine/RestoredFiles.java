package dev.sigscan.daemon.internal.quarantine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sigscan.daemon.internal.linux.file.FileStatus;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.Optional;

/**
 * Remembers restored files, each in a file named by inode, size and mtime that holds the content's
 * hash and the item's id. The path plays no part, so a rename is no change; nor does the device,
 * whose number may differ after a boot.
 */
final class RestoredFiles {
  private final QuarantineStore store;

  RestoredFiles(QuarantineStore store) {
    this.store = store;
  }

  void mark(FileStatus file, QuarantineRecord item) throws IOException {
    store.write(item.id(), name(file), text(item).getBytes(US_ASCII));
  }

  void unmark(FileStatus file) throws IOException {
    Files.deleteIfExists(store.file(name(file)));
  }

  /** The hash is compared because anyone can set an mtime back. */
  boolean contains(FileStatus file, FileChannel content) throws IOException {
    Optional<String> mark = read(file);
    return mark.isPresent() && mark.get().startsWith(ContentScrambler.hash(content, file.size()));
  }

  boolean cameFrom(FileStatus file, QuarantineRecord item) throws IOException {
    return read(file).equals(Optional.of(text(item)));
  }

  private Optional<String> read(FileStatus file) throws IOException {
    try {
      return Optional.of(Files.readString(store.file(name(file)), ISO_8859_1));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private static String text(QuarantineRecord item) {
    return item.sha256() + " " + item.id();
  }

  private static String name(FileStatus file) {
    return "%x-%x-%x.restored-v1".formatted(file.inode(), file.size(), file.modifiedNanos());
  }
}
