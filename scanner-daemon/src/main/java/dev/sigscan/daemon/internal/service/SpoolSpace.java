package dev.sigscan.daemon.internal.service;

import java.io.IOException;

/** The disk space that all uploads share. */
final class SpoolSpace {
  private final long limit;
  private long used;

  SpoolSpace(long limit) {
    this.limit = limit;
  }

  synchronized void take(long bytes) throws IOException {
    if (bytes > limit - used) {
      throw new IOException(
          "all streams together may have " + limit + " bytes at most (limits: spool-size)");
    }
    used += bytes;
  }

  synchronized void giveBack(long bytes) {
    used -= bytes;
  }
}
