package dev.sigscan.daemon.internal.quarantine;

import java.io.IOException;

/** The points between the writes that quarantine or restore a file, where tests inject faults. */
enum QuarantineStep {
  TAKE_BEGUN,
  TAKE_WRITING,
  TAKE_COPIED,
  TAKE_RECORDED,
  TAKE_CHECKED,
  TAKE_MOVED_ASIDE,
  TAKE_VERIFIED,
  TAKE_REMOVED,
  RESTORE_BEGUN,
  RESTORE_WRITING,
  RESTORE_COPIED,
  RESTORE_MARKED,
  RESTORE_PLACED,
  RESTORE_UNRECORDED;

  /** Is told of each step as it is reached. */
  interface Observer {
    void reached(QuarantineStep step) throws IOException;
  }
}
