package dev.sigscan.daemon.internal.update;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.Database;
import dev.sigscan.Hit;
import dev.sigscan.Scanner;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BundleInstallerTest {
  private static final int HALTED = 9;
  @TempDir Path home;

  /** Runs in a process of its own, which dies at the given step. */
  public static void main(String[] args) throws IOException {
    InstallStep fatal = InstallStep.valueOf(args[1]);
    change(Path.of(args[0]), fatal, () -> Runtime.getRuntime().halt(HALTED));
  }

  @ParameterizedTest
  @EnumSource(InstallStep.class)
  void aKillLeavesOneWholeVersion(InstallStep step) throws Exception {
    install(1, 2);
    Process child =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                BundleInstallerTest.class.getName(),
                home.toString(),
                step.name())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isEqualTo(HALTED);
    long version = step == InstallStep.LINKED ? 3 : 2;
    assertThat(installer(home, reached -> {}).version()).isEqualTo(version);
    assertOnly(version);
  }

  @ParameterizedTest
  @EnumSource(InstallStep.class)
  void aFullDiskLeavesTheOldVersion(InstallStep step) throws Exception {
    install(1, 2);
    assertThatThrownBy(
            () ->
                change(
                    home,
                    step,
                    () -> {
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContaining("No space");
    assertOnly(2);
  }

  @Test
  void aFailedReloadUndoesTheInstall() throws Exception {
    install(1, 2);
    byte[] next = new Publisher(home).bytes(3);
    assertThatThrownBy(
            () ->
                installer(home, step -> {})
                    .install(
                        new ByteArrayInputStream(next),
                        "test",
                        () -> {
                          throw new IOException("no memory");
                        }))
        .hasMessage("no memory");
    assertOnly(2);
  }

  @Test
  void everyByteCounts() throws Exception {
    install(1, 2);
    byte[] good = new Publisher(home).bytes(3);
    for (int i = 0; i < good.length; i++) {
      byte[] altered = good.clone();
      altered[i] ^= 1;
      byte[] cut = Arrays.copyOf(good, i);
      assertThatThrownBy(() -> install(altered)).isInstanceOf(IOException.class);
      assertThatThrownBy(() -> install(cut)).isInstanceOf(IOException.class);
    }
    assertThatThrownBy(() -> install(Arrays.copyOf(good, good.length + 1)))
        .hasMessageContaining("bytes follow");
    String unsigned = new String(good, UTF_8).replaceFirst("signature .*\n", "");
    assertThatThrownBy(() -> install(unsigned.getBytes(UTF_8))).hasMessageContaining("unsigned");
    assertOnly(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../a.ndb",
        "a/../../b.ndb",
        "/a.ndb",
        "a//b.ndb",
        ".a.ndb",
        "a\\b.ndb",
        "a\033.ndb",
        "tmp.x/a.ndb",
        "MANIFEST"
      })
  void aSignedButUnsafeNameIsRefused(String name) {
    assertThatThrownBy(() -> install(head(name, 0))).hasMessageContaining("'" + name + "'");
    assertThat(home.resolve("state")).isEmptyDirectory();
  }

  @Test
  void tooLargeABundleIsRefusedByItsManifest() {
    assertThatThrownBy(() -> install(head("a.ndb", 1L << 40))).hasMessageContaining("max-size");
  }

  /** OpenSSL made the fixture's key and signature. */
  @Test
  void formatOneStaysReadable() throws IOException {
    Publisher publisher = new Publisher(home);
    Files.write(publisher.publicKey, fixture("format-1.pub"));
    assertThat(install(fixture("format-1.bundle")))
        .isEqualTo(new InstallOutcome(InstallOutcome.Kind.INSTALLED, 7));
    assertThat(Files.readSymbolicLink(home.resolve("state/bundle"))).hasToString("bundles-v1/7");
    String bundle = new String(fixture("format-1.bundle"), UTF_8);
    assertThat(home.resolve("state/bundle/MANIFEST"))
        .hasContent(bundle.substring(0, bundle.indexOf("signature ")));
    assertThatThrownBy(() -> install(bundle.replace("bundle 1", "bundle 2").getBytes(UTF_8)))
        .hasMessageContaining("format is not 1");
  }

  @Test
  void layoutOneStaysReadable() throws IOException {
    Files.createDirectories(home.resolve("bundles-v1/9"));
    Files.createDirectories(home.resolve("bundles-v1/10"));
    Files.writeString(home.resolve("bundles-v1/rejected"), "12\n");
    Files.createSymbolicLink(home.resolve("bundle"), Path.of("bundles-v1/10"));
    BundleStore store = new BundleStore(home, step -> {});
    assertThat(List.of(store.previous(), store.current(), store.rejected()))
        .containsExactly(9L, 10L, 12L);
  }

  /** Installs version 3, or rolls back if the step belongs to that. */
  private static void change(Path home, InstallStep at, BundleInstaller.Activation fault)
      throws IOException {
    BundleInstaller installer =
        installer(
            home,
            step -> {
              if (step == at) {
                fault.run();
              }
            });
    if (at.compareTo(InstallStep.REJECTION_WRITTEN) >= 0) {
      installer.rollBack("test", () -> {});
    } else {
      installer.install(new ByteArrayInputStream(new Publisher(home).bytes(3)), "test", () -> {});
    }
  }

  private static BundleInstaller installer(Path home, InstallStep.Listener steps)
      throws IOException {
    Consumer<Config.Builder> settings = new Publisher(home).settings();
    Files.createDirectories(home.resolve("state"));
    return new BundleInstaller(TestDaemon.config(home, settings), steps);
  }

  private static byte[] fixture(String name) throws IOException {
    try (InputStream in = BundleInstallerTest.class.getResourceAsStream("/bundles/" + name)) {
      return in.readAllBytes();
    }
  }

  private byte[] head(String name, long size) throws IOException {
    return new BundleManifest(1, List.of(new BundleFile(name, size, "0".repeat(64))))
        .signedWith(BundleKeys.readPrivate(new Publisher(home).key));
  }

  private void install(long first, long second) throws IOException {
    install(new Publisher(home).bytes(first));
    install(new Publisher(home).bytes(second));
  }

  private InstallOutcome install(byte[] bundle) throws IOException {
    return installer(home, step -> {}).install(new ByteArrayInputStream(bundle), "test", () -> {});
  }

  private void assertOnly(long version) throws Exception {
    Path state = home.resolve("state");
    assertThat(state.toFile().list()).containsExactlyInAnyOrder("bundle", "bundles-v1");
    assertThat(state.resolve("bundles-v1").toFile().list())
        .filteredOn(name -> !name.equals("rejected"))
        .containsExactlyInAnyOrder(Long.toString(version), Long.toString(version - 1));
    Scanner scanner = new Scanner(Database.load(List.of(state.resolve("bundle"))));
    assertThat(
            scanner
                .scan((Publisher.marker(version) + "another harmless text").getBytes(UTF_8))
                .hits())
        .map(Hit::signature)
        .containsExactly("Test.V" + version, "Test.Second" + version);
  }
}
