package dev.sigscan.daemon.internal.quarantine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QuarantineTest {
  private static final String FIXTURE = "20260101-000000-0123456789ab";

  @TempDir Path root;
  private Scene scene;

  @BeforeEach
  void fill() throws IOException {
    scene = new Scene(root).fill();
  }

  @Test
  void storesInertAndRestoresEverything() throws IOException {
    if (LibC.geteuid() == 0) {
      Files.setAttribute(scene.file(), "unix:uid", 12345);
      Files.setAttribute(scene.file(), "unix:gid", 23456);
    }
    Files.setAttribute(scene.file(), "user:note", new byte[] {0, 1, -1});
    Files.setAttribute(scene.file(), "unix:mode", 04550);
    Files.setLastModifiedTime(
        scene.file(), FileTime.from(Instant.parse("2001-02-03T04:05:06.123456789Z")));
    String wanted = "unix:uid,gid,mode,lastModifiedTime,lastAccessTime";
    Map<String, Object> before = Files.readAttributes(scene.file(), wanted);

    String id = scene.take(scene.open());

    assertThat(scene.folder()).isEmptyDirectory();
    Path data = scene.home().resolve(id + ".data");
    assertThat(Files.readString(data, ISO_8859_1)).doesNotContain("marker");
    assertThat(Files.getPosixFilePermissions(data))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(scene.open().restore(id).warnings()).isEmpty();
    assertThat(Files.readAttributes(scene.file(), wanted)).isEqualTo(before);
    assertThat(Files.getAttribute(scene.file(), "user:note")).isEqualTo(new byte[] {0, 1, -1});
    assertThat(scene.file()).hasContent(Scene.TEXT);
  }

  @Test
  void takesAnyNameAcrossFileSystems() throws IOException {
    Path other = Files.createTempDirectory(Path.of("/dev/shm"), "sigscan-test");
    Path file = other.resolve(RawPaths.of(("\n\u00ff" + "x".repeat(253)).getBytes(ISO_8859_1)));
    try (OpenFile open = OpenFile.open(Files.writeString(file, "text"))) {
      String id = scene.open().take(file, open, Scene.REPORT);
      assertThat(other).isEmptyDirectory();
      scene.open().restore(id);
      assertThat(Files.readString(file)).isEqualTo("text");
    } finally {
      Files.deleteIfExists(file);
      Files.delete(other);
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {"TAKE_BEGUN", "TAKE_RECORDED", "TAKE_CHECKED", "TAKE_MOVED_ASIDE", "TAKE_VERIFIED"})
  void aFolderSwappedForALinkLeavesTheDecoy(QuarantineStep step) throws IOException {
    Scene decoy = new Scene(root.resolve("decoy")).fill();
    FileStatus before = FileStatus.of(decoy.file());

    scene.take(scene.at(step, () -> swapFolderFor(decoy)));

    assertThat(FileStatus.of(decoy.file())).isEqualTo(before);
    assertThat(root.resolve("moved")).isEmptyDirectory();
  }

  @Test
  void aFolderSwappedAfterTheScanLeavesTheDecoy() throws IOException {
    Scene decoy = new Scene(root.resolve("decoy")).fill();
    try (OpenFile open = OpenFile.open(scene.file())) {
      swapFolderFor(decoy);
      assertThatThrownBy(() -> scene.open().take(scene.file(), open, Scene.REPORT))
          .isInstanceOf(FileChangedException.class);
    }
    assertThat(decoy.file()).hasContent(Scene.TEXT);
  }

  @ParameterizedTest
  @EnumSource(names = {"TAKE_BEGUN", "TAKE_RECORDED", "TAKE_CHECKED"})
  void aFileSwappedForALinkIsLeft(QuarantineStep step) throws IOException {
    Path decoy = Files.writeString(root.resolve("decoy"), "innocent");
    assertNotTaken(
        scene.at(
            step,
            () -> {
              Files.delete(scene.file());
              Files.createSymbolicLink(scene.file(), decoy);
            }));
    assertThat(scene.file()).isSymbolicLink().hasContent("innocent");
  }

  @ParameterizedTest
  @EnumSource(names = {"TAKE_BEGUN", "TAKE_COPIED", "TAKE_CHECKED"})
  void aChangeWithAForgedMtimeIsNoticed(QuarantineStep step) throws Exception {
    // The ctime moves in ticks of up to 10 ms.
    Thread.sleep(20);
    assertNotTaken(scene.at(step, this::changeKeepingSizeAndMtime));
    assertThat(scene.file()).hasContent(Scene.TEXT.replace('h', 'H'));
  }

  @Test
  void onlyANameInUseIsInTransit() throws IOException {
    List<Path> seen = new ArrayList<>();
    AtomicReference<Quarantine> quarantine = new AtomicReference<>();
    quarantine.set(
        scene.at(
            QuarantineStep.TAKE_MOVED_ASIDE,
            () -> {
              Path aside = scene.folder().resolve(Scene.names(scene.folder()).get(0));
              seen.add(aside);
              assertThat(quarantine.get().isInTransit(aside)).isTrue();
              assertThat(quarantine.get().isInTransit(root.resolve(aside.getFileName()))).isFalse();
            }));
    scene.take(quarantine.get());
    assertThat(quarantine.get().isInTransit(seen.get(0))).isFalse();
  }

  @Test
  void aSecondStartLeavesWorkInProgressAlone() throws IOException {
    String id = scene.take(scene.at(QuarantineStep.TAKE_COPIED, scene::open));
    scene.open().restore(id);
    assertThat(scene.file()).hasContent(Scene.TEXT);
  }

  @Test
  void restoreNeverOverwrites() throws IOException {
    String id = scene.take(scene.open());
    Quarantine racing =
        scene.at(QuarantineStep.RESTORE_MARKED, () -> Files.writeString(scene.file(), "new"));

    assertThatThrownBy(() -> racing.restore(id)).hasMessageContaining("taken");
    assertThatThrownBy(() -> scene.open().restore(id)).hasMessageContaining("taken");
    assertThat(scene.file()).hasContent("new");
    assertThat(Scene.names(scene.folder())).containsExactly("file");
    assertThat(scene.open().ids()).containsExactly(id);
  }

  @Test
  void restoreFollowsNoLink() throws IOException {
    String id = scene.take(scene.open());
    Scene decoy = new Scene(root.resolve("decoy"));
    Files.createDirectories(decoy.folder());
    swapFolderFor(decoy);

    assertThatThrownBy(() -> scene.open().restore(id)).hasMessageContaining("symbolic link");
    assertThat(decoy.folder()).isEmptyDirectory();
  }

  @Test
  void damageIsNamedAndCanBeDeleted() throws IOException {
    String id = scene.take(scene.open());
    Files.writeString(scene.home().resolve(id + ".data"), "other");
    assertThatThrownBy(() -> scene.open().restore(id)).hasMessageContaining("SHA-256");
    for (String record : List.of("", "{", "null", "{\"version\":1}")) {
      Files.writeString(scene.home().resolve(id + ".json"), record);
      assertThatThrownBy(() -> scene.open().restore(id)).hasMessageContaining("damaged");
    }
    Files.writeString(scene.home().resolve(id + ".json"), "{\"version\":2}");
    assertThatThrownBy(() -> scene.open().restore(id)).hasMessageContaining("version 2");
    assertThat(scene.folder()).isEmptyDirectory();

    scene.open().delete(id);
    assertThat(scene.home()).isEmptyDirectory();
  }

  @Test
  void aRestoredFileIsKnownUntilItChanges() throws IOException {
    scene.open().restore(scene.take(scene.open()));
    assertThat(scene.wasRestored()).isTrue();
    changeKeepingSizeAndMtime();
    assertThat(scene.wasRestored()).isFalse();
  }

  /** The fixture's content was scrambled by openssl. */
  @Test
  void readsVersionOne() throws IOException {
    Path fixtures = Path.of("src/test/resources/quarantine-v1");
    assertThat(new QuarantineStore(fixtures).read(FIXTURE).path())
        .isEqualTo(Path.of("/srv/in/a.txt"));
    Path file = root.toRealPath().resolve("a.txt");
    Files.createDirectory(scene.home());
    Files.copy(fixtures.resolve(FIXTURE + ".data"), scene.home().resolve(FIXTURE + ".data"));
    Files.writeString(
        scene.home().resolve(FIXTURE + ".json"),
        Files.readString(fixtures.resolve(FIXTURE + ".json"))
            .replace(
                "L3Nydi9pbi9hLnR4dA==", Base64.getEncoder().encodeToString(RawPaths.bytes(file))));

    scene.open().restore(FIXTURE);

    assertThat(file).hasContent("harmless text, in the first format");
    assertThat(Files.getLastModifiedTime(file)).hasToString("2025-01-02T03:04:05.123456789Z");
    assertThat(Files.getAttribute(file, "user:note")).isEqualTo("hi".getBytes(UTF_8));
    assertThat(Scene.names(scene.home()))
        .containsExactly(
            Long.toHexString(FileStatus.of(file).inode())
                + "-22-"
                + Long.toHexString(1735787045123456789L)
                + ".restored-v1");
  }

  private void assertNotTaken(Quarantine quarantine) throws IOException {
    assertThatThrownBy(() -> scene.take(quarantine)).isInstanceOf(FileChangedException.class);
    assertThat(Scene.names(scene.folder())).containsExactly("file");
    assertThat(scene.home()).isEmptyDirectory();
  }

  private void changeKeepingSizeAndMtime() throws IOException {
    FileTime before = Files.getLastModifiedTime(scene.file());
    Files.setLastModifiedTime(
        Files.writeString(scene.file(), Scene.TEXT.replace('h', 'H')), before);
  }

  private void swapFolderFor(Scene decoy) throws IOException {
    Files.move(scene.folder(), root.resolve("moved"));
    Files.createSymbolicLink(scene.folder(), decoy.folder());
  }
}
