package dev.sigscan.daemon.internal.update;

import java.io.IOException;

/** The points between which a change of bundle touches the disk. Tests crash at each. */
enum InstallStep {
  FILE_WRITTEN,
  STAGED,
  PLACED,
  LINK_PREPARED,
  LINKED,
  REJECTION_WRITTEN,
  REJECTED;

  /** Told of each step once it is done. */
  interface Listener {
    void reached(InstallStep step) throws IOException;
  }
}
