package dev.sigscan.daemon.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.linux.LibC;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Optional;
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
  void cacheFollowsXdgAndNeedsAHomeOtherwise() {
    String home = runtime.toString();
    assertThat(cache(Map.of("HOME", home))).hasValue(runtime.resolve(".cache/sigscan"));
    assertThat(cache(Map.of("HOME", home, "XDG_CACHE_HOME", home + "/c")))
        .hasValue(runtime.resolve("c/sigscan"));
    assertThat(cache(Map.of("HOME", home + "/missing"))).isEmpty();
  }

  @Test
  void usesNoCacheInAnotherUsersHome() throws IOException {
    // Root's own folder there is no better, since the home's owner can swap it.
    Files.createDirectories(runtime.resolve(".cache/sigscan"));
    if (LibC.geteuid() == 0) {
      Files.setAttribute(runtime, "unix:uid", NOBODY);
    }
    UserFolders root = new UserFolders(0, Map.of("HOME", runtime.toString()));
    assertThat(root.withCache(LoadOptions.defaults()).cacheFolder()).isEmpty();
  }

  private static Optional<Path> cache(Map<String, String> environment) {
    return new UserFolders(LibC.geteuid(), environment)
        .withCache(LoadOptions.defaults())
        .cacheFolder();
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
