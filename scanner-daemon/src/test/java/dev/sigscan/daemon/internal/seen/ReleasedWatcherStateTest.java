package dev.sigscan.daemon.internal.seen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Reads the record of scanned files that a released daemon left. A running daemon cannot show that
 * it understood the entries, because they hold inode numbers, which no copy of a file shares.
 */
class ReleasedWatcherStateTest {
  private static final Path RELEASED = Path.of("../compatibility/state/c89a6af/state/seen.mv.gz");
  private static final Path WATCHED = Path.of("/tmp/sigscan-fixture/watched");

  @Test
  void theEntriesKeepTheirMeaning(@TempDir Path state) throws IOException {
    Path file = state.resolve(SeenFiles.FILE_NAME);
    try (InputStream in = new GZIPInputStream(Files.newInputStream(RELEASED))) {
      Files.copy(in, file);
    }

    try (SeenStore store = new SeenStore(new SeenStoreFile(file), true)) {
      SeenRecord clean = store.get(WATCHED.resolve("clean.txt")).orElseThrow();
      assertThat(clean.isClean()).isTrue();
      assertThat(clean.expires()).isEqualTo(SeenRecord.NEVER);
      assertThat(clean.stamp().size()).isEqualTo("harmless-clean-file".length());
      assertThat(Instant.EPOCH.plusNanos(clean.stamp().modified()))
          .isEqualTo("2025-01-02T03:04:05Z");
      assertThat(store.get(WATCHED.resolve("restored.txt")).orElseThrow().isClean()).isFalse();
    }
  }
}
