package dev.sigscan.daemon.internal.cli.daemon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Recognises systemd's journal. */
final class SystemJournal {
  private SystemJournal() {}

  /** The variable alone proves nothing: a child with another standard error inherits it. */
  static boolean isStandardError() {
    String stream = System.getenv("JOURNAL_STREAM");
    if (stream == null) {
      return false;
    }
    try {
      Map<String, Object> ids = Files.readAttributes(Path.of("/proc/self/fd/2"), "unix:dev,ino");
      return stream.equals(ids.get("dev") + ":" + ids.get("ino"));
    } catch (IOException closed) {
      return false;
    }
  }
}
