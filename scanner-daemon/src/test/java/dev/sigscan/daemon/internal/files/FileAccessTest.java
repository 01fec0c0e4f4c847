package dev.sigscan.daemon.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.daemon.internal.linux.Descriptors;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileAccessTest {
  @Test
  void remoteCallersStayInsideTheirFolders(@TempDir Path temporary) throws IOException {
    Path home = temporary.toRealPath();
    Path open = Files.createDirectory(home.resolve("open"));
    Files.writeString(open.resolve("file"), "abc");
    Files.createFile(Files.createDirectory(home.resolve("opener")).resolve("file"));
    Files.createSymbolicLink(open.resolve("in"), Path.of("../open/file"));
    Files.createSymbolicLink(open.resolve("out"), home.resolve("opener/file"));
    FileAccess access = FileAccess.within(List.of(open));
    try (OpenFile file = access.open(open.resolve("in"), true)) {
      assertThat(file.status().size()).isEqualTo(3);
    }
    for (String path :
        List.of("open/out", "open/..", "opener/file", "missing", "opener/../open/file")) {
      assertThatThrownBy(() -> access.open(home.resolve(path), true), path)
          .isInstanceOf(AccessDeniedException.class);
    }
    assertThat(Descriptors.below(home)).isZero();
  }
}
