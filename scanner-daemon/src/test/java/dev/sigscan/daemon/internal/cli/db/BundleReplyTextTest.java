package dev.sigscan.daemon.internal.cli.db;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.cli.Run;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.update.Publisher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundleReplyTextTest {
  @TempDir Path home;

  @Test
  void fromAKeyToARollback() throws Exception {
    assertThat(Run.of("db", "keygen", home.resolve("k")).status()).isZero();
    assertThat(Files.getPosixFilePermissions(home.resolve("k.key")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(Run.of("db", "keygen", home.resolve("k")).err()).contains("never replaced");
    Publisher publisher = new Publisher(home);
    // Large enough to be sent in several pieces.
    assertThat(
            pack(TestDaemon.signature("Test.Packed", "packed by the command")
                    + "# padding\n".repeat(20_000))
                .status())
        .isZero();
    try (TestDaemon daemon = new TestDaemon(home, publisher.settings());
        TestClient client = daemon.connect()) {
      assertThat(install(daemon, publisher.pack(1)).out()).startsWith("installed version 1 ");
      assertThat(Run.of("db", "rollback", "--socket", daemon.socket).err())
          .contains("no version before 1");
      assertThat(install(daemon, home.resolve("out")).out()).startsWith("installed version 5 ");
      assertThat(Run.of("status", "--socket", daemon.socket).out()).contains("Bundle: version 5,");
      assertThat(client.stream("packed by the command").at("/hits/0/signature").asText())
          .isEqualTo("Test.Packed");
      assertThat(install(daemon, home.resolve("out")).out()).startsWith("up to date");
      assertThat(install(daemon, publisher.pack(5)).err()).contains("differs from");
      assertThat(Run.of("db", "rollback", "--socket", daemon.socket).out())
          .startsWith("rolled back to version 1 ");
      assertThat(client.stream("packed by the command").path("verdict").asText())
          .isEqualTo("clean");
      assertThat(install(daemon, home.resolve("out")).err()).contains("was rolled back");
      assertThat(install(daemon, home.resolve("missing")).err()).contains("missing: no such file");
      assertThat(install(daemon, home.resolve("in.ndb")).err()).contains("not a signed bundle");
      assertThat(install(daemon, Files.write(home.resolve("huge"), new byte[6 << 20])).err())
          .contains("max-size");
      assertThat(Run.of("db", "install", "--socket", daemon.socket).err()).contains("no mirror");
    }
  }

  @Test
  void knownGoodFilesBlockAnUpdate() throws Exception {
    Publisher publisher = new Publisher(home);
    Path good = home.resolve("good");
    try (TestDaemon daemon = new TestDaemon(home, publisher.settings(good))) {
      assertThat(install(daemon, publisher.pack(1)).err()).contains("cannot check");
      Files.createDirectory(good);
      assertThat(install(daemon, publisher.pack(1)).err()).contains("has no files");
      Files.writeString(good.resolve("report.txt"), Publisher.marker(1));
      Run blocked = install(daemon, publisher.pack(1));
      assertThat(blocked.status()).isEqualTo(2);
      assertThat(blocked.err()).contains("Test.V1 hits " + good.resolve("report.txt"));
      assertThat(home.resolve("state/bundle")).doesNotExist();
      assertThat(install(daemon, publisher.pack(2)).status()).isZero();
    }
  }

  @Test
  void aFaultySignatureIsNotPacked() throws IOException {
    Run.of("db", "keygen", home.resolve("k"));
    Run run = pack(TestDaemon.signature("Test.Good", "a sound signature") + "Test.Bad:0:*:xyz\n");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("in.ndb:2");
    assertThat(home.resolve("out")).doesNotExist();
  }

  private Run pack(String signatures) throws IOException {
    return Run.of(
        "db",
        "pack",
        "--key",
        home.resolve("k.key"),
        "--bundle-version",
        5,
        "--output",
        home.resolve("out"),
        Files.writeString(home.resolve("in.ndb"), signatures));
  }

  private static Run install(TestDaemon daemon, Path bundle) {
    return Run.of("db", "install", "--socket", daemon.socket, bundle);
  }
}
