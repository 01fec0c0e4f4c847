package dev.sigscan.daemon.internal.quarantine;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/**
 * An empty file which says that a file is being quarantined, restored or deleted. It outlives a
 * crash, and its lock does not, so a second daemon on the same state folder never repairs work that
 * is going on.
 */
final class Journal implements Closeable {
  private final FileChannel channel;

  private Journal(FileChannel channel) {
    this.channel = channel;
  }

  static Journal begin(QuarantineStore store, String id) throws IOException {
    FileChannel channel =
        FileChannel.open(
            store.file(id + QuarantineStore.JOURNAL),
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    try {
      if (!lock(channel)) {
        throw new IOException("item " + id + " is being worked on");
      }
      store.sync();
      return new Journal(channel);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  private static boolean lock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  /** Releases the lock. The file stays until {@link QuarantineStore#removeLeftovers}. */
  @Override
  public void close() throws IOException {
    channel.close();
  }
}
