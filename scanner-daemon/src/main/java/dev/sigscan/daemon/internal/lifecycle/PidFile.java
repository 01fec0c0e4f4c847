package dev.sigscan.daemon.internal.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.linux.file.AppendOnlyFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The file that holds the daemon's process id while it runs. */
record PidFile(Path path) {
  private static final int MODE = 0644;

  /** Replaces whatever has the name, so that root never writes through another user's link. */
  void write() throws IOException {
    Files.deleteIfExists(path);
    try (OutputStream out = AppendOnlyFile.open(path, MODE, Optional.empty())) {
      out.write((ProcessHandle.current().pid() + "\n").getBytes(UTF_8));
    }
  }

  void remove() {
    try {
      Files.deleteIfExists(path);
    } catch (IOException rootsFolder) {
      // A daemon that has left root must leave it, as clamd does.
    }
  }
}
