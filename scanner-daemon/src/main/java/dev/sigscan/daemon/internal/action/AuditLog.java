package dev.sigscan.daemon.internal.action;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** A file of JSON lines, rotated by size. It is opened for each line, so it may be moved away. */
final class AuditLog {
  private static final Set<StandardOpenOption> OPTIONS =
      Set.of(StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);

  private final Path file;
  private final long maxBytes;
  private final int keptFiles;

  AuditLog(Path file, long maxBytes, int keptFiles) {
    this.file = file;
    this.maxBytes = maxBytes;
    this.keptFiles = keptFiles;
  }

  /** Appends a line that ends in a line feed. */
  synchronized void append(byte[] line) throws IOException {
    // A stopping daemon interrupts its workers, which would close the channel before the write.
    boolean interrupted = Thread.interrupted();
    try {
      write(line);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void write(byte[] line) throws IOException {
    if (Files.exists(file) && Files.size(file) > Math.max(0, maxBytes - line.length)) {
      rotate();
    }
    try (FileChannel log =
        FileChannel.open(
            file,
            OPTIONS,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
      OutputStream out = Channels.newOutputStream(log.position(log.size()));
      if (endsInTornLine(log)) {
        out.write('\n');
      }
      out.write(line);
    }
  }

  /** A full disk can leave half a line, which must not spoil the next. */
  private static boolean endsInTornLine(FileChannel log) throws IOException {
    ByteBuffer last = ByteBuffer.allocate(1);
    return log.size() > 0 && log.read(last, log.size() - 1) == 1 && last.get(0) != '\n';
  }

  private void rotate() throws IOException {
    for (int age = keptFiles - 1; age >= 0; age--) {
      if (Files.exists(aged(age))) {
        Files.move(aged(age), aged(age + 1), StandardCopyOption.ATOMIC_MOVE);
      }
    }
  }

  private Path aged(int age) {
    return age == 0 ? file : file.resolveSibling(file.getFileName() + "." + age);
  }
}
