package dev.sigscan.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.LoadOptions;
import dev.sigscan.internal.Scans;
import dev.sigscan.internal.signature.HashAlgorithm;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentCacheTest {
  private static final String PADDING = "# Makes the files worth caching.\n".repeat(2000);
  private static final byte[] CONTENT = Scans.bytes("first second third");

  @TempDir Path folder;
  private Path db;
  private Path cache;

  @BeforeEach
  void writeSignatures() throws IOException {
    db = Files.createDirectory(folder.resolve("db"));
    cache = folder.resolve("cache");
    Files.writeString(
        db.resolve("a.ndb"), PADDING + "Body:0:0:6669??73*7364\nFirst:0:*:6669727374\nbroken\n");
    Files.writeString(
        db.resolve("a.ldb"), "Logic;Target:0,FileSize:1-99;0&1;7365636f6e64::i;0/thi.d/\n");
    Files.writeString(
        db.resolve("a.hdb"),
        HexFormat.of().formatHex(HashAlgorithm.MD5.newDigest().digest(CONTENT)) + ":*:Hash\n");
    Files.writeString(db.resolve("a.cdb"), "Member:CL_TYPE_ZIP:*:x.exe:*:*:*:*:*:*\n");
    Files.writeString(
        db.resolve("a.yar"),
        "include \"../part\" rule Y : t { meta: a = true strings: $a = /s.c/ condition: #a == 1 and P and 0.5 < limit }");
    Files.writeString(
        folder.resolve("part"),
        "private rule P { condition: for any i in (0..3) : (uint8(i) == 0x66) }");
  }

  @Test
  void aSecondLoadGivesTheSameWithoutWriting() throws Exception {
    Database first = load("1");
    Object written = Files.getAttribute(segment(), "fileKey");
    Database second = load("1");
    assertThat(Files.getAttribute(segment(), "fileKey")).isEqualTo(written);
    assertThat(Scans.names(second, CONTENT)).containsExactly("First", "Hash", "Logic", "YARA.Y");
    assertThat(second.diagnostics()).hasSize(1).isEqualTo(first.diagnostics());
    assertThat(second.id()).isEqualTo(first.id());
    assertThat(second.signatureCount()).isEqualTo(6);
  }

  @Test
  void everyChangeOfTheSourcesShows() throws Exception {
    load("1");
    Path body = db.resolve("a.ndb");
    FileTime time = Files.getLastModifiedTime(body);
    Files.writeString(body, Files.readString(body).replace("First", "Other"));
    Files.setLastModifiedTime(body, time);
    assertThat(Scans.names(load("1"), CONTENT)).contains("Other", "YARA.Y");
    assertThat(Scans.names(load("0"), CONTENT)).doesNotContain("YARA.Y");
    Files.writeString(folder.resolve("part"), "private rule P { condition: false }");
    assertThat(Scans.names(load("1"), CONTENT)).doesNotContain("YARA.Y");
  }

  @Test
  void damageIsRepaired() throws Exception {
    load("1");
    byte[] whole = Files.readAllBytes(segment());
    Random random = new Random(1);
    for (int round = 0; round < 40; round++) {
      byte[] damaged =
          Arrays.copyOf(whole, round % 2 == 0 ? whole.length : 1 + random.nextInt(whole.length));
      damaged[random.nextInt(damaged.length)] ^= (byte) (1 + random.nextInt(255));
      assertReplaced(damaged, "rw-------");
    }
  }

  @Test
  void aForeignSegmentIsNotTrusted() throws Exception {
    load("0");
    Path other = segment();
    byte[] foreign = Files.readAllBytes(other);
    Files.delete(other);
    load("1");
    assertReplaced(foreign, "rw-------");
    assertReplaced(Files.readAllBytes(segment()), "rw-rw-rw-");
  }

  @Test
  void aFolderThatOthersCanWriteToGetsAPrivateOneInside() throws Exception {
    Path shared = Files.createDirectory(cache);
    Files.setAttribute(shared, "unix:mode", 0777);
    load("1");
    Path own = segment();
    assertThat(Files.getPosixFilePermissions(own))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    assertThat(own).isDirectoryContaining("glob:**.segment");

    Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
    Files.move(own, folder.resolve("away"));
    Files.createSymbolicLink(own, elsewhere);
    assertThat(Scans.names(load("1"), CONTENT)).hasSize(4);
    assertThat(elsewhere).isEmptyDirectory();
  }

  @Test
  void aFolderThatIsSwappedAfterItsCheckIsNotUsed() throws Exception {
    load("1");
    Path name = segment().getFileName();
    long size = Files.size(segment());
    try (CacheFolder checked = CacheFolder.open(cache, /* create= */ false)) {
      Files.move(cache, folder.resolve("away"));
      Files.writeString(Files.createDirectory(cache).resolve(name), "planted");
      try (FileChannel file = checked.read(name)) {
        assertThat(file.size()).isEqualTo(size);
      }
      checked.create(Path.of("new")).close();
      checked.rename(Path.of("new"), name);
      checked.deleteIfExists(name);
    }
    assertThat(segment()).hasContent("planted");
  }

  @Test
  void aWriteRemovesOnlySegmentsThatWereLongUnused() throws Exception {
    load("0");
    Path used = segment();
    Path unused = Files.createFile(cache.resolve("a.segment"));
    Path unfinished = Files.createFile(cache.resolve("a.segment.tmp"));
    Path foreign = Files.createFile(cache.resolve("notes"));
    for (Path file : List.of(used, unused, unfinished, foreign)) {
      Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    }
    load("0");
    load("1");

    assertThat(Stream.of(used, unused, unfinished, foreign).filter(Files::exists))
        .containsExactly(used, foreign);
  }

  @Test
  void anUnusableFolderOnlyCostsTime() throws Exception {
    Files.writeString(cache, "a file");
    assertThat(Scans.names(load("1"), CONTENT)).hasSize(4);
  }

  @Test
  void aReloadSharesWhatDidNotChange() throws Exception {
    Path local = Files.createDirectory(folder.resolve("local"));
    Files.writeString(local.resolve("b.ndb"), "One:0:*:6f6e65\n");
    LoadedSignatures before = Loader.load(List.of(db, local), LoadOptions.defaults());
    Files.writeString(local.resolve("b.ndb"), "Two:0:*:74776f\n");
    LoadedSignatures after = Loader.load(List.of(db, local), LoadOptions.defaults());
    assertThat(after.segments().get(0)).isSameAs(before.segments().get(0));
    assertThat(after.segments().get(1)).isNotSameAs(before.segments().get(1));
  }

  private void assertReplaced(byte[] bytes, String mode) throws Exception {
    Path file = segment();
    Files.delete(file);
    Files.setPosixFilePermissions(Files.write(file, bytes), PosixFilePermissions.fromString(mode));
    Object planted = Files.getAttribute(file, "fileKey");
    assertThat(Scans.names(load("1"), CONTENT)).hasSize(4);
    assertThat(Files.getAttribute(file, "fileKey")).isNotEqualTo(planted);
  }

  private Database load(String limit) throws DatabaseException {
    SegmentCache.forgetShared();
    return Database.load(
        List.of(db), LoadOptions.defaults().withCacheFolder(cache).withVariable("limit", limit));
  }

  private Path segment() throws IOException {
    try (Stream<Path> files = Files.list(cache)) {
      List<Path> all = files.toList();
      assertThat(all).hasSize(1);
      return all.get(0);
    }
  }
}
