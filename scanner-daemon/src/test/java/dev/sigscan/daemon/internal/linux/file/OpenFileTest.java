package dev.sigscan.daemon.internal.linux.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.daemon.internal.linux.Descriptors;
import dev.sigscan.daemon.internal.linux.Fifos;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OpenFileTest {
  @TempDir Path folder;

  @Test
  void readsAFileWhoseNameIsNotUtf8() throws IOException {
    Path path = Files.writeString(folder.resolve(RawPaths.of(new byte[] {'a', -1})), "hello");

    try (OpenFile file = OpenFile.open(path)) {
      assertThat(file.status().size()).isEqualTo(5);
      assertThat(file.status().owner()).isEqualTo(LibC.geteuid());
      assertThat(Channels.newInputStream(file.channel())).hasContent("hello");
    }
  }

  @Test
  void refusesWhatStoresNoContent() throws Exception {
    Map<Path, String> kinds =
        Map.of(
            Fifos.create(folder.resolve("fifo")),
            "a FIFO",
            Path.of("/dev/zero"),
            "a device",
            Path.of("/proc/self/status"),
            "a kernel interface",
            folder,
            "a folder");

    kinds.forEach(
        (path, kind) ->
            assertThatThrownBy(() -> OpenFile.open(path))
                .isInstanceOf(NotRegularFileException.class)
                .hasMessageContaining(kind));
  }

  @Test
  void followsALinkOnlyWhenAsked() throws IOException {
    Path target = Files.writeString(folder.resolve("target"), "abc");
    Path link = Files.createSymbolicLink(folder.resolve("link"), target);

    try (OpenFile file = OpenFile.open(link)) {
      assertThat(file.channel().size()).isEqualTo(3);
    }
    assertThatThrownBy(() -> OpenFile.openNoFollow(link)).hasMessageContaining("symbolic link");
  }

  @Test
  void namesAMissingFile() {
    assertThatThrownBy(() -> OpenFile.open(folder.resolve("missing")))
        .isInstanceOf(NoSuchFileException.class);
  }

  @Test
  void leavesNoDescriptorOpen() throws IOException {
    Path path = Files.writeString(folder.resolve("file"), "abc");

    try (OpenFile file = OpenFile.open(path)) {
      assertThat(file.channel().isOpen()).isTrue();
      assertThat(Descriptors.below(folder)).isEqualTo(1);
    }
    assertThatThrownBy(() -> OpenFile.open(folder)).isInstanceOf(NotRegularFileException.class);

    assertThat(Descriptors.below(folder)).isZero();
  }
}
