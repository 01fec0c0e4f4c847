package dev.sigscan.daemon.internal.quarantine;

import java.io.IOException;

/**
 * A file is no longer as it was scanned, so its report does not justify moving it to the
 * quarantine.
 */
public final class FileChangedException extends IOException {
  private static final long serialVersionUID = 1;

  public FileChangedException() {
    super("the file was changed, moved or replaced after its scan");
  }
}
