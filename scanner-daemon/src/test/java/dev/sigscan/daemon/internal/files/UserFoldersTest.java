package dev.sigscan.daemon.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.daemon.internal.linux.LibC;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserFoldersTest {
  private static final int NOBODY = 65534;

  @TempDir Path runtime;

  @Test
  void clientFindsTheUsersOwnSocketBeforeTheSystems() throws IOException {
    int user = LibC.geteuid() == 0 ? NOBODY : LibC.geteuid();
    UserFolders folders = new UserFolders(user, Map.of("XDG_RUNTIME_DIR", runtime.toString()));
    assertThat(folders.clientSocket()).hasToString("/run/sigscan/sigscan.sock");

    Path socket = Files.createFile(folders.daemonSocket());
    Files.setAttribute(socket.getParent(), "unix:uid", user);

    assertThat(socket).isEqualTo(runtime.resolve("sigscan/sigscan.sock"));
    assertThat(folders.clientSocket()).isEqualTo(socket);

    Files.setPosixFilePermissions(socket.getParent(), PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThatThrownBy(folders::clientSocket).hasMessageContaining("mode 700");
  }

  @Test
  void refusesAFolderThatSomeoneElseOwns() throws IOException {
    UserFolders folders =
        new UserFolders(LibC.geteuid() + 1, Map.of("XDG_RUNTIME_DIR", runtime.toString()));
    assertThat(folders.daemonSocket().getParent()).isDirectory();

    assertThatThrownBy(folders::daemonSocket).hasMessageContaining("not a folder of yours");
  }

  @Test
  void stateFollowsXdgAndIgnoresARelativeValue() {
    assertThat(new UserFolders(7, Map.of("HOME", "/h", "XDG_STATE_HOME", "/s")).state())
        .hasToString("/s/sigscan");
    assertThat(new UserFolders(7, Map.of("HOME", "/h", "XDG_STATE_HOME", "s")).state())
        .hasToString("/h/.local/state/sigscan");
    assertThat(new UserFolders(0, Map.of("HOME", "/h")).state()).hasToString("/var/lib/sigscan");
  }
}
