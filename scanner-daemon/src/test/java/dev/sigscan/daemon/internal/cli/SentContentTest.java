package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.linux.OtherUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SentContentTest {
  @Test
  void sendsWhatTheDaemonWillNotOpen(@TempDir Path home) throws Exception {
    Path folder = folder(home);
    try (TestDaemon daemon = new TestDaemon(home)) {
      String path = "/proc/self/root" + folder;
      Run run = Run.of("scan", "--socket", daemon.socket, path);
      assertThat(run.out()).contains(path + "/marked", "Test.Marker");
      assertThat(run.status()).isEqualTo(1);
    }
  }

  @Test
  void sendsWhatOnlyItsOwnMountsShow(@TempDir Path home) throws Exception {
    OtherUser.assumeRoot();
    folder(home);
    Files.createDirectory(home.resolve("empty"));
    assumeTrue(Run.script(home, "unshare -m true").status() == 0, "no mount namespaces here");
    try (TestDaemon daemon = new TestDaemon(home)) {
      Run run =
          Run.script(
              home,
              "unshare -m sh -c 'mount --bind folder empty && $JAVA_HOME/bin/java --add-opens=java.base/java.io=ALL-UNNAMED "
                  + Main.class.getName()
                  + " scan --socket "
                  + daemon.socket
                  + " empty'");
      assertThat(run.out()).as(run.err()).contains("empty/marked", "Test.Marker");
    }
  }

  private static Path folder(Path home) throws IOException {
    Path folder = Files.createDirectory(home.resolve("folder"));
    Files.writeString(folder.resolve("marked"), "x".repeat(100_000) + TestDaemon.MARKER);
    return folder;
  }
}
