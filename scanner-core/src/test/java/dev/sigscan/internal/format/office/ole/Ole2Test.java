package dev.sigscan.internal.format.office.ole;

import static dev.sigscan.internal.Scans.MARKER;
import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.database;
import static dev.sigscan.internal.Scans.hex;
import static dev.sigscan.internal.Scans.names;
import static dev.sigscan.internal.Scans.unpacked;
import static dev.sigscan.internal.format.office.OfficeFiles.deflated;
import static dev.sigscan.internal.format.office.OfficeFiles.little;
import static dev.sigscan.internal.format.office.OfficeFiles.metafile;
import static dev.sigscan.internal.format.office.OfficeFiles.ole;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.Peers;
import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Ole2Test {
  @TempDir Path folder;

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
  void macrosAreFoundDespiteAWrongOffsetOrDirectory() throws IOException {
    String module = "compiled" + packed("Attribute VB_Name\n" + MARKER);
    for (String dir :
        List.of(packed("\32\0\1\0\0\0M" + "1\0\4\0\0\0\3\0\0\0" + "\20\0\0\0\0\0"), "junk")) {
      assertThat(unpacked(folder, ole("_VBA_PROJECT", "x", "M", module, "dir", dir)))
          .containsExactly("hit M.vba");
      assertThat(unpacked(folder, ole("_VBA_PROJECT", "x", "M", "no source in here", "dir", dir)))
          .containsExactly("damaged");
    }
  }

  @Test
  void vbaDecompression() throws IOException {
    // The example of MS-OVBA, section 3.2.2.
    byte[] example =
        HexFormat.of()
            .parseHex(
                "012fb000236161616263646582660070616768696a013808616b6c00306d6e6f700671027004107273747576107778797a003c");
    String text = "#aaabcdefaaaaghijaaaaaklaaamnopqaaaaaaaaaaaarstuvwxyzaaa";
    assertThat(new VbaDecompression(Content.of(example))).hasContent(text);
    example[1] = 0x40;
    assertThat(new VbaDecompression(Content.of(example)))
        .as("a chunk that is shorter than it says")
        .hasContent(text);
  }

  @Test
  void compressedPictures() throws IOException {
    for (String stream : List.of("Pictures", "Data", "WordDocument", "EscherDelayStm")) {
      assertThat(unpacked(folder, ole(stream, "\0".repeat(65_500) + metafile(MARKER))))
          .containsExactly("hit " + stream + "/picture 1");
    }
    String picture = metafile(MARKER);
    String records =
        "\353\0"
            + little(60, 2)
            + picture.substring(0, 60)
            + "<\0"
            + little(picture.length() - 60, 2)
            + picture.substring(60);
    assertThat(unpacked(folder, ole("Workbook", records)))
        .containsExactly("hit Workbook/picture 1");
  }

  @Test
  void hangulStreams() throws IOException {
    String header = "HWP Document File" + "\0".repeat(19);
    String body = deflated(MARKER).substring(2);
    String script = deflated(new String(MARKER.getBytes(UTF_16LE), ISO_8859_1)).substring(2);
    assertThat(
            unpacked(
                folder,
                ole(
                    "FileHeader",
                    header + "\1",
                    "BodyText/Section0",
                    body,
                    "Scripts/DefaultJScript",
                    script,
                    "BinData/BIN1.png",
                    "stored")))
        .containsExactlyInAnyOrder("hit BodyText/Section0/data", "hit Scripts/DefaultJScript/text");
    assertThat(unpacked(folder, ole("FileHeader", header + "\1", "DocInfo", body.substring(0, 9))))
        .containsExactly("damaged DocInfo/data");
    assertThat(unpacked(folder, ole("FileHeader", header + "\3", "DocInfo", "locked")))
        .containsExactly("encrypted");
  }

  @Test
  void hangulDocumentsForDistribution() throws Exception {
    // From the seed 0, the C library's rand() gives 38, 7719, 21238, 2437, 8855 and 11797.
    String key = "\46".repeat(4) + "\366".repeat(6) + "\227".repeat(6);
    Cipher cipher = Cipher.getInstance("AES/ECB/PKCS5Padding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(bytes(key), "AES"));
    String text =
        little(0x1000001c, 4)
            + "\0".repeat(256)
            + new String(cipher.doFinal(bytes(deflated(MARKER).substring(2))), ISO_8859_1);
    assertThat(
            unpacked(
                folder,
                ole(
                    "FileHeader",
                    "HWP Document File" + "\0".repeat(19) + "\5",
                    "ViewText/Section0",
                    text)))
        .containsExactly("hit ViewText/Section0/data");
  }

  @Test
  void outlookBodies() throws IOException {
    // The example of MS-OXRTFCP, section 4.1.1.
    String example =
        new String(
            HexFormat.of()
                .parseHex(
                    "2d0000002b0000004c5a4675f1c5c7a703000a007263706731323542320af32068656c090020627705b06c647d0a800fa0"),
            ISO_8859_1);
    assertThat(
            names(
                database(folder, "a.db", "Body=" + hex("\\ansicpg1252\\pard hello world}")),
                ole("__substg1.0_10090102", example)))
        .containsExactly("Body");
    assertThat(
            unpacked(
                folder, ole("__substg1.0_10090102", example.substring(0, example.length() - 2))))
        .isEmpty();
    assertThat(unpacked(folder, ole("__substg1.0_10090102", example.substring(0, 30))))
        .containsExactly("damaged body.rtf");
    assertThat(unpacked(folder, ole("__nameid_version1.0/__substg1.0_10090102", "12345678")))
        .isEmpty();
    assertThat(
            unpacked(
                folder,
                ole("__substg1.0_1000001F", new String(MARKER.getBytes(UTF_16LE), ISO_8859_1))))
        .containsExactly("hit body");
  }

  @Test
  void activeMimeWhereverItsDataStarts() throws IOException {
    String data = deflated(new String(project(MARKER), ISO_8859_1));
    for (int start : List.of(0x32, 0x22a, 0x40)) {
      assertThat(unpacked(folder, bytes("ActiveMime" + "\0".repeat(start - 10) + data)))
          .containsExactly("hit data/M.vba");
    }
    assertThat(unpacked(folder, bytes("ActiveMime is the name of a format. ".repeat(9)))).isEmpty();
  }

  @Test
  void streamsOutsideTheTreeAreScanned() throws IOException {
    byte[] file = ole("Data", metafile(MARKER));
    int root = new String(file, ISO_8859_1).indexOf("R\0o\0o\0t");
    Arrays.fill(file, root + 76, root + 80, (byte) -1);
    assertThat(unpacked(folder, file)).containsExactly("hit lost/Data/picture 1");
  }

  @Test
  void aChainThatLoopsIsDamage() throws IOException {
    byte[] file = ole("Data", "x".repeat(9000));
    ByteBuffer fields = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    int first = fields.getInt(new String(file, ISO_8859_1).indexOf("D\0a\0t\0a") + 116);
    fields.putInt(512 * (1 + fields.getInt(76)) + 4 * (first + 1), first);
    assertThat(unpacked(folder, file)).containsExactly("damaged");
  }

  /** Beyond 7 MB the header no longer has room to list the table's sectors. */
  @Test
  void largeFiles() throws IOException {
    assertThat(unpacked(folder, ole("Data", "\0".repeat(17 << 20) + metafile(MARKER))))
        .containsExactly("hit Data/picture 1");
  }

  @Test
  void findsWhatOlefileExtractsFromBentFiles() throws Exception {
    Random random = new Random(Long.getLong("seed", 1));
    List<byte[]> files = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      String padding = "\0".repeat(random.nextBoolean() ? 30 : 4600 - random.nextInt(60));
      byte[] file =
          ole("a/b", "x".repeat(700), "a/Data", padding + metafile(MARKER), "c", "y".repeat(5000));
      int root = new String(file, ISO_8859_1).indexOf("R\0o\0o\0t");
      for (int changes = 0; changes < 4; changes++) {
        int at =
            random.nextBoolean()
                ? 8 + random.nextInt(76)
                : root + 64 + 128 * random.nextInt(4) + random.nextInt(64);
        file[at] = (byte) (random.nextBoolean() ? random.nextInt(6) : random.nextInt(256));
      }
      files.add(file);
      Files.write(folder.resolve(i + ".ole"), file);
    }
    Files.write(folder.resolve("wanted"), bytes(metafile(MARKER)));
    String script =
        """
        import olefile
        for i in range(150):
            try:
                file = olefile.OleFileIO(f"{i}.ole")
                if any(open("wanted", "rb").read() in file.openstream(s).read() for s in file.listdir()):
                    print(i)
            except Exception:
                pass
        """;
    Peers.require("/usr/lib/python3/dist-packages/olefile");
    List<String> extracted =
        Peers.run(folder, "env", "/usr/bin/python3", "-c", script).lines().toList();
    assertThat(extracted).hasSizeGreaterThan(30);
    for (String number : extracted) {
      assertThat(unpacked(folder, files.get(Integer.parseInt(number))))
          .as(number)
          .anyMatch(line -> line.startsWith("hit"));
    }
  }
}
