package dev.sigscan.daemon.internal.lifecycle;

import static dev.sigscan.daemon.internal.linux.OtherUser.EXTRA_GROUP;
import static dev.sigscan.daemon.internal.linux.OtherUser.own;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.AccessSettings;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.linux.Descriptors;
import dev.sigscan.daemon.internal.linux.OtherUser;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class PermissionsTest {
  @TempDir Path home;

  @BeforeEach
  void openHome() throws IOException {
    OtherUser.assumeRoot();
    own(home, 0, 0, 0755);
  }

  @Test
  void theSocketIsPrivateByDefault() throws Exception {
    try (TestDaemon daemon = new TestDaemon(home)) {
      assertThat(OtherUser.ask(daemon.socket, "{'op':'ping'}")).contains("PermissionError");
    }
  }

  @Test
  void aUserHasOnlyWhatTheyCanReadScanned() throws Exception {
    Path tree = folder(home.resolve("tree"), 0755);
    Path shared = file(tree.resolve("shared"), EXTRA_GROUP, 0640);
    Path secret = file(tree.resolve("secret"), 0, 0640);
    Path hidden = file(folder(tree.resolve("closed"), 0700).resolve("hidden"), 0, 0644);
    Path unlisted = file(folder(tree.resolve("blind"), 0711).resolve("unlisted"), 0, 0644);
    try (TestDaemon daemon = start(config -> {});
        FileChannel held = FileChannel.open(shared)) {
      assertThat(held.size()).isPositive();
      for (Path path : List.of(shared, unlisted, link("good", shared))) {
        assertThat(scan(daemon, path)).contains("'verdict':'infected'");
      }
      for (Path path :
          List.of(
              secret,
              hidden,
              hidden.resolveSibling("missing"),
              link("a", secret),
              link("b", hidden),
              Path.of("/proc/self/root" + shared),
              link("c", Path.of("/proc/self/fd")))) {
        assertThat(scan(daemon, path))
            .as("%s", path)
            .contains("access-denied")
            .doesNotContain("Test.Marker", "'size':20");
      }
      assertThat(scan(daemon, tree))
          .contains("'infected':1", "'error':3")
          .doesNotContain("hidden", "unlisted");
      assertThat(Descriptors.below(tree)).isEqualTo(1);
    }
  }

  @Test
  void othersMayNotAdminister() throws Exception {
    try (TestDaemon daemon = start(config -> {})) {
      assertThat(OtherUser.ask(daemon.socket, "{'op':'reload'}")).contains("'forbidden'");
      assertThat(OtherUser.ask(daemon.socket, "{'op':'events'}")).contains("'forbidden'");
      for (String op : List.of("list", "restore", "delete")) {
        assertThat(OtherUser.ask(daemon.socket, "{'op':'quarantine-" + op + "','item':'x'}"))
            .contains("'forbidden'");
      }
      assertThat(OtherUser.ask(daemon.socket, "{'op':'status'}"))
          .contains("'ready':true")
          .doesNotContain(home.toString());
    }
  }

  @Test
  void aReloadUserMayOnlyReload() throws Exception {
    try (TestDaemon daemon =
        start(config -> config.set(AccessSettings.RELOAD_USERS, Set.of(OtherUser.USER)))) {
      assertThat(OtherUser.ask(daemon.socket, "{'op':'reload'}")).contains("'done'");
      assertThat(OtherUser.ask(daemon.socket, "{'op':'events'}")).contains("'forbidden'");
    }
  }

  @Test
  void anAdminSeesTheStatusButNotOthersFiles() throws Exception {
    try (TestDaemon daemon =
        start(config -> config.set(AccessSettings.ADMIN_GROUP, OptionalInt.of(EXTRA_GROUP)))) {
      assertThat(OtherUser.ask(daemon.socket, "{'op':'status'}")).contains(home.toString());
      assertThat(scan(daemon, file(home.resolve("secret"), 0, 0600))).contains("access-denied");
    }
  }

  private TestDaemon start(Consumer<Config.Builder> change) throws Exception {
    return new TestDaemon(
        home,
        config ->
            change.accept(config.set(AccessSettings.SOCKET_GROUP, OptionalInt.of(EXTRA_GROUP))));
  }

  private static String scan(TestDaemon daemon, Path path) throws Exception {
    return OtherUser.ask(daemon.socket, "{'op':'scan','path':'" + path + "'}");
  }

  private Path link(String name, Path target) throws IOException {
    return Files.createSymbolicLink(home.resolve(name), target);
  }

  private static Path folder(Path path, int mode) throws IOException {
    return own(Files.createDirectory(path), 0, 0, mode);
  }

  private static Path file(Path path, int group, int mode) throws IOException {
    return own(Files.writeString(path, TestDaemon.MARKER), 0, group, mode);
  }
}
