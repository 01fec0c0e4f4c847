package dev.sigscan.daemon.internal.action;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditLogTest {
  @TempDir Path folder;

  @Test
  void rotatesAndKeepsTheNewest() throws IOException {
    AuditLog log = new AuditLog(folder.resolve("a"), 4, 2);
    for (int i = 1; i <= 7; i++) {
      log.append((i + "\n").getBytes(UTF_8));
    }
    assertThat(folder.resolve("a")).hasContent("7\n");
    assertThat(folder.resolve("a.1")).hasContent("5\n6\n");
    assertThat(folder.resolve("a.2")).hasContent("3\n4\n");
    assertThat(folder.resolve("a.3")).doesNotExist();
  }

  @Test
  void aTornLineDoesNotSpoilTheNext() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "{");
    new AuditLog(file, 100, 1).append("{}\n".getBytes(UTF_8));
    assertThat(file).hasContent("{\n{}\n");
  }

  @Test
  void writesForAnInterruptedThread(@TempDir Path state) throws IOException {
    Path file = state.resolve("audit.jsonl");
    Thread.currentThread().interrupt();
    try {
      new AuditLog(file, 100, 1).append("{}\n".getBytes(UTF_8));
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(file).hasContent("{}");
  }
}
