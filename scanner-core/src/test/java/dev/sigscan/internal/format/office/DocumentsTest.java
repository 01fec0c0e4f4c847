package dev.sigscan.internal.format.office;

import static dev.sigscan.internal.Scans.MARKER;
import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.database;
import static dev.sigscan.internal.Scans.hex;
import static dev.sigscan.internal.Scans.names;
import static dev.sigscan.internal.Scans.unpacked;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DeflaterInputStream;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocumentsTest {
  @TempDir Path folder;

  private static String deflated(String text) throws IOException {
    return new String(
        new DeflaterInputStream(new ByteArrayInputStream(bytes(text))).readAllBytes(), ISO_8859_1);
  }

  private static byte[] ole(String... namesAndData) throws IOException {
    try (POIFSFileSystem files = new POIFSFileSystem()) {
      for (int i = 0; i < namesAndData.length; i += 2) {
        files.createDocument(new ByteArrayInputStream(bytes(namesAndData[i + 1])), namesAndData[i]);
      }
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      files.writeFilesystem(out);
      return out.toByteArray();
    }
  }

  /** VBA compression with literals only. */
  private static String packed(String text) {
    String body = text.replaceAll("(?s).{1,8}", "\0$0");
    return "\1" + (char) (body.length() - 1) + (char) 0xb0 + body;
  }

  private static byte[] project(String source) throws IOException {
    return ole(
        "_VBA_PROJECT",
        "x",
        "M",
        "abc" + packed(source),
        "dir",
        packed("\32\0\1\0\0\0M" + "1\0\4\0\0\0\3\0\0\0" + "\20\0\0\0\0\0"));
  }

  @Test
  void macrosMeetOle2Signatures() throws IOException {
    assertThat(unpacked(folder, project(MARKER))).containsExactly("hit M.vba");
    assertThat(
            names(
                database(folder, "a.ndb", "Macro:2:0:" + hex("Attribute VB_Name")),
                project("Attribute VB_Name = 1")))
        .containsExactly("Macro");
  }

  @Test
  void encryptedOfficeFiles() throws IOException {
    for (byte[] file :
        List.of(
            ole("EncryptedPackage", "x"),
            ole("Workbook", "\t\b\0\0/\0\0\0"),
            ole("WordDocument", "\0".repeat(11) + "\1"))) {
      assertThat(unpacked(folder, file)).containsExactly("encrypted");
    }
  }

  @Test
  void wrappedObjects() throws IOException {
    String wrapper =
        "\0\0\0\0\2\0a.txt\0c\0\0\0\3\0\2\0\0\0t\0" + (char) MARKER.length() + "\0\0\0";
    assertThat(unpacked(folder, ole("\1Ole10Native", wrapper + MARKER))).contains("hit a.txt");
    String body = (char) MARKER.length() + "\0\0\0" + deflated(MARKER);
    assertThat(
            unpacked(
                folder,
                ole("PowerPoint Document", "\20\0\21\20" + (char) body.length() + "\0\0\0" + body)))
        .containsExactly("hit PowerPoint Document/object 1");
  }

  @Test
  void cutOle2IsDamaged() throws IOException {
    assertThat(unpacked(folder, Arrays.copyOf(project(MARKER), 600)))
        .anyMatch(line -> line.startsWith("damaged"));
  }
}
