package dev.sigscan.internal.format.archive.rar;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.format.Layout.crc;
import static dev.sigscan.internal.format.Layout.join;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.Peers;
import dev.sigscan.internal.Scans;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No free program writes RAR, so the archives are built here, and 7-Zip must list them. */
class RarTest {
  private static final byte[] OLD_START =
      join(bytes("Rar!\032\7\0"), oldBlock(0x73, 0, new byte[6]));
  private static final byte[] START = join(bytes("Rar!\032\7\1\0"), block(bytes("\1\0\0")));
  private static final byte[] END = block(bytes("\5\0\0"));

  @TempDir Path folder;

  @Test
  void streamsAreMembers() throws Exception {
    byte[] archive =
        join(START, entry(2, "a", "", bytes("text")), entry(3, "STM", ":s", note()), END);
    assertThat(listing(archive)).contains("a:s");
    assertThat(scan(archive)).containsExactly("hit a:s/data");

    archive =
        join(
            OLD_START,
            oldEntry(0x74, "a", "", bytes("text")),
            oldEntry(0x7a, "STM", ":\0s\0", note()));
    assertThat(listing(archive)).contains("Type = Rar");
    assertThat(scan(archive)).containsExactly("hit a:s/data");
  }

  @Test
  void streamsOfRar2AreNotClean() {
    byte[] fields = bytes("\4\0\0\0\5\1\0\4\0\0\0\24\60\0\0\0\0\2\0:s");
    byte[] stream = join(oldBlock(0x77, 0x8000, fields), bytes("text"));
    assertThat(scan(join(OLD_START, oldEntry(0x74, "a", "", bytes("text")), stream)))
        .containsExactly("unsupported a:stream");
  }

  @Test
  void emptyAndPaddedArchivesAreClean() {
    assertThat(scan(join(START, END))).isEmpty();
    assertThat(scan(OLD_START)).isEmpty();
    assertThat(scan(join(OLD_START, oldEntry(0x74, "a", "", bytes("text")), new byte[90])))
        .isEmpty();
  }

  @Test
  void membersBeforeACutHeaderAreRead() throws IOException {
    byte[] cut = Arrays.copyOf(entry(2, "b", "", bytes("text")), 9);
    assertThat(scan(join(START, entry(2, "a", "", note()), cut)))
        .containsExactly("hit a/data", "damaged");
  }

  @Test
  void whatFollowsTheEndIsSearched() throws IOException {
    assertThat(scan(join(START, END, note()))).containsExactly("hit @24/data");
  }

  private List<String> scan(byte[] archive) {
    return Scans.unpacked(folder, archive);
  }

  private String listing(byte[] archive) throws Exception {
    Files.write(folder.resolve("a.rar"), archive);
    return Peers.run(folder, "7z", "l", "-sns", "a.rar");
  }

  private static byte[] note() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      out.write(bytes(Scans.MARKER.repeat(3)));
    }
    return bytes.toByteArray();
  }

  /** A stored file or service block of RAR 5, in which every number is below 128. */
  private static byte[] entry(int type, String name, String service, byte[] data) {
    String extra = service.isEmpty() ? "" : (char) (service.length() + 1) + "\7" + service;
    String flags = extra.isEmpty() ? "\2" : "#" + (char) extra.length();
    char size = (char) data.length;
    String fields = (char) type + flags + size + "\0" + size + "\0\0\0" + (char) name.length();
    return join(block(bytes(fields + name + extra)), data);
  }

  private static byte[] block(byte[] fields) {
    byte[] header = join(new byte[] {(byte) fields.length}, fields);
    return join(little(crc(header), 4), header);
  }

  private static byte[] oldEntry(int type, String name, String service, byte[] data) {
    byte[] size = little(data.length, 4);
    byte[] fields =
        join(
            size,
            size,
            bytes("\2"),
            little(crc(data), 4),
            bytes("\0\0\0\0\35\60"),
            little(name.length(), 2),
            new byte[4],
            bytes(name + service));
    return join(oldBlock(type, 0x8000, fields), data);
  }

  private static byte[] oldBlock(int type, int flags, byte[] fields) {
    byte[] header = join(little(type, 1), little(flags, 2), little(7 + fields.length, 2), fields);
    return join(little(crc(header), 2), header);
  }

  private static byte[] little(int value, int length) {
    return Arrays.copyOf(
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(value).array(), length);
  }
}
