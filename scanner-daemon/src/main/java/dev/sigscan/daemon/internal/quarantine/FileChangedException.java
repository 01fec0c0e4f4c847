package dev.sigscan.daemon.internal.quarantine;

import java.io.IOException;

/** The file is no longer as it was scanned, so the report does not justify taking it. */
public final class FileChangedException extends IOException {
  private static final long serialVersionUID = 1;

  public FileChangedException() {
    super("the file was changed, moved or replaced after its scan");
  }
}
