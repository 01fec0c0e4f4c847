package dev.sigscan.daemon.internal.linux.file;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** A path names something that has no stored content, such as a FIFO or a device. */
public final class NotRegularFileException extends FileSystemException {
  private static final long serialVersionUID = 1;

  NotRegularFileException(Path path, String kind) {
    super(path.toString(), null, kind + ", not a regular file");
  }
}
