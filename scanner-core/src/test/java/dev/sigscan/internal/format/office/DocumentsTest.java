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
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.DeflaterInputStream;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocumentsTest {
  @TempDir Path folder;

  private static String deflated(String text) throws IOException {
    return new String(
        new DeflaterInputStream(new ByteArrayInputStream(bytes(text))).readAllBytes(), ISO_8859_1);
  }

  private static String stream(String keys, String data) {
    return "1 0 obj\n<<"
        + keys
        + "/Length "
        + data.length()
        + ">>\nstream\n"
        + data
        + "\nendstream\nendobj\n";
  }

  private List<String> pdf(String body) {
    return unpacked(folder, bytes("%PDF-1.7\n" + body));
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

  @Test
  void replacedStreamsAndFilterChains() throws IOException {
    assertThat(pdf(stream("/Filter[/AHx/Fl]", hex(deflated(MARKER)) + ">") + stream("", "new")))
        .containsExactly("hit object 1");
  }

  @Test
  void theEmptyPasswordIsTried() throws IOException, GeneralSecurityException {
    String padding =
        new String(
            HexFormat.of()
                .parseHex("28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a"),
            ISO_8859_1);
    String owner = "o".repeat(32);
    String key = md5(padding + owner + "\377\377\377\377id").substring(0, 5);
    String body =
        stream("", rc4(md5(key + "\1\0\0\0\0").substring(0, 10), MARKER))
            + "trailer<</ID[(id)(id)]/Encrypt<</Filter/Standard/V 1/R 2/P -1/O("
            + owner
            + ")/U<";
    assertThat(pdf(body + hex(rc4(key, padding)) + ">>>>>\n")).containsExactly("hit object 1");
    assertThat(pdf(body + hex(owner) + ">>>>>\n")).containsExactly("encrypted");
  }

  private static String md5(String text) throws GeneralSecurityException {
    return new String(MessageDigest.getInstance("MD5").digest(bytes(text)), ISO_8859_1);
  }

  private static String rc4(String key, String text) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("RC4");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(bytes(key), "RC4"));
    return new String(cipher.doFinal(bytes(text)), ISO_8859_1);
  }

  @Test
  void attachmentsHaveNames() throws IOException {
    assertThat(
            pdf(
                stream("/Filter/Fl", deflated(MARKER))
                    + "2 0 obj<</F(a.txt)/EF<</F 1 0 R>>>>endobj"))
        .containsExactly("hit a.txt");
  }

  @Test
  void scriptsInObjectStreams() throws IOException {
    assertThat(pdf(stream("/N 1/First 4/Filter/Fl", deflated("7 0 <</JS<" + hex(MARKER) + ">>>"))))
        .contains("hit script 7");
  }

  @Test
  void unreadStreamsAreProblems() throws IOException {
    assertThat(pdf(stream("/Filter/Odd", "x"))).containsExactly("unsupported object 1");
    assertThat(pdf(stream("/Filter/Fl", deflated(MARKER).substring(0, 9))))
        .containsExactly("damaged object 1");
    assertThat(pdf("trailer<</Encrypt<</Filter/Other>>>>\n")).containsExactly("encrypted");
  }

  @Test
  void mutatedFlateDataIsNeverClean() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 30; i++) {
      char[] data = deflated(MARKER).toCharArray();
      data[random.nextInt(data.length)] ^= (char) (1 + random.nextInt(255));
      assertThat(pdf(stream("/Filter/Fl", new String(data)))).isNotEmpty();
    }
  }
}
