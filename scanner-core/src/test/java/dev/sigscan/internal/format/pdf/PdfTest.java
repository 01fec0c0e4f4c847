package dev.sigscan.internal.format.pdf;

import static dev.sigscan.internal.Scans.MARKER;
import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.hex;
import static dev.sigscan.internal.Scans.unpacked;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.DeflaterInputStream;
import java.util.zip.GZIPOutputStream;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PdfTest {
  private static final String PADDING =
      new String(
          HexFormat.of()
              .parseHex("28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a"),
          ISO_8859_1);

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

  @Test
  void replacedStreamsAndFilterChains() throws IOException {
    assertThat(pdf(stream("/Filter[/AHx/Fl]", hex(deflated(MARKER)) + ">") + stream("", "new")))
        .containsExactly("hit object 1");
  }

  @Test
  void theEmptyPasswordIsTried() throws IOException, GeneralSecurityException {
    String owner = "o".repeat(32);
    String key = md5(PADDING + owner + "\377\377\377\377id").substring(0, 5);
    String body =
        stream("", rc4(md5(key + "\1\0\0\0\0").substring(0, 10), MARKER))
            + "trailer<</ID[(id)(id)]/Encrypt<</Filter/Standard/V 1/R 2/P -1/O("
            + owner
            + ")/U<";
    assertThat(pdf(body + hex(rc4(key, PADDING)) + ">>>>>\n")).containsExactly("hit object 1");
    assertThat(pdf(body + hex(owner) + ">>>>>\n")).containsExactly("encrypted");
  }

  @Test
  void theKeyIsDerivedWithoutAnIdentifier() throws IOException, GeneralSecurityException {
    String owner = "o".repeat(32);
    String key = md5(PADDING + owner + "\377\377\377\377").substring(0, 5);
    String body =
        stream("/Filter/Fl", rc4(md5(key + "\1\0\0\0\0").substring(0, 10), deflated(MARKER)));
    assertThat(
            pdf(
                body
                    + "trailer<</Encrypt<</Filter/Standard/V 1/R 2/P -1/O("
                    + owner
                    + ")/U<"
                    + hex(rc4(key, PADDING))
                    + ">>>>>\n"))
        .containsExactly("hit object 1");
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
  void corruptFlateDataIsDamage() throws IOException {
    String data = deflated(MARKER);
    assertThat(pdf(stream("/Filter/Fl", "x\234\7" + data.substring(3))))
        .containsExactly("damaged object 1");
    assertThat(pdf(stream("/Filter/Fl", "no zlib"))).containsExactly("damaged object 1");
    assertThat(pdf("1 0 obj<</Length 99>>stream\ncut")).containsExactly("damaged");
  }

  @Test
  void faultsAfterTheLastByteAreNoDamage() throws IOException {
    Deflater deflater = new Deflater();
    deflater.setInput(bytes(MARKER));
    byte[] out = new byte[200];
    String flushed =
        new String(out, 0, deflater.deflate(out, 0, out.length, Deflater.SYNC_FLUSH), ISO_8859_1);
    deflater.end();
    String unchecked = deflated(MARKER).replaceFirst("(?s).{4}\\z", "");
    for (String data : List.of(flushed, flushed + "\r\n", unchecked, unchecked + "oops")) {
      assertThat(pdf(stream("/Filter/Fl", data))).containsExactly("hit object 1");
    }
    assertThat(pdf(stream("/Filter/Fl", "\n"))).isEmpty();
  }

  @Test
  void impossiblePredictorsAreIgnored() throws IOException {
    for (String parameters :
        List.of(
            "2/Columns 0",
            "12/Columns -1",
            "2/Colors 0",
            "12/BitsPerComponent 99",
            "12/Columns 99999999999")) {
      assertThat(
              pdf(
                  stream(
                      "/Filter/Fl/DecodeParms<</Predictor " + parameters + ">>", deflated(MARKER))))
          .containsExactly("hit object 1");
    }
    assertThat(
            pdf(
                stream(
                    "/Filter/Fl/DP<</Predictor 12/Columns 200000000>>", deflated("\0" + MARKER))))
        .containsExactly("hit object 1");
  }

  @Test
  void streamsNeedNeitherHeaderNorObject() throws IOException {
    String object = stream("/Filter/Fl", deflated(MARKER));
    assertThat(unpacked(folder, bytes(object))).containsExactly("hit object 1");
    assertThat(unpacked(folder, bytes("junk\n".repeat(1000) + object)))
        .containsExactly("hit @5000/object 1");
    assertThat(pdf(object.replace("1 0 obj", "")))
        .singleElement()
        .asString()
        .startsWith("hit object at");
    assertThat(
            unpacked(folder, bytes("Text about 1 0 obj<</Filter/Fl>>stream\nand so on".repeat(50))))
        .isEmpty();
  }

  @Test
  void everyDefinitionOfAReferenceIsTried() throws IOException {
    String object = stream("/Filter 2 0 R", deflated(MARKER));
    assertThat(pdf(object + "2 0 obj/FlateDecode endobj 2 0 obj/LZWDecode endobj"))
        .containsExactly("hit object 1");
    assertThat(pdf(object + stream("/N 1/First 4", "2 0 [/Fl]"))).containsExactly("hit object 1");
  }

  @Test
  void aFalseClaimOfEncryptionHidesNothing() throws IOException {
    assertThat(pdf(stream("/Filter/Fl", deflated(MARKER)) + "trailer<</Encrypt null>>"))
        .containsExactly("hit object 1");
    assertThat(pdf(stream("/Filter/Fl", deflated(MARKER)) + "trailer<</Encrypt<</Filter/X>>>>"))
        .containsExactly("hit object 1", "encrypted");
  }

  @Test
  void stringsAreDecoded() {
    String escaped = "\\101\\\r\n" + MARKER.substring(1);
    String wide = "feff" + HexFormat.of().formatHex(MARKER.getBytes(UTF_16BE));
    assertThat(pdf("1 0 obj<</A[<</J#53(" + escaped + ")>>]>>")).containsExactly("hit script 1");
    assertThat(pdf("1 0 obj<</JS 2 0 R>>endobj 2 0 obj<" + wide + ">")).contains("hit script 2");
    assertThat(pdf("1 0 obj<</Subject<" + wide + ">>>")).containsExactly("hit strings");
  }

  @Test
  void anAttachmentInAPictureFilterIsNotClean() {
    assertThat(pdf(stream("/Filter/CCITTFaxDecode", "x"))).isEmpty();
    assertThat(pdf(stream("/Type/EmbeddedFile/Filter/CCITTFaxDecode", "x")))
        .containsExactly("unsupported object 1");
    assertThat(pdf(stream("/Filter[/JBIG2Decode/Fl]", "x")))
        .containsExactly("unsupported object 1");
  }

  @Test
  void bytesThatNoStreamUsesAreSearched() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes(MARKER.repeat(9)));
    }
    String gzip = packed.toString(ISO_8859_1);
    for (String body :
        List.of(stream("/Filter/Fl", deflated("text") + gzip), stream("", "text") + gzip)) {
      assertThat(pdf(body)).singleElement().asString().startsWith("hit @");
    }
  }

  @Test
  void nestedDocumentsAreEachScannedOnce() {
    String body = stream("", MARKER);
    for (int i = 0; i < 20; i++) {
      body = stream("", "%PDF-1.7\n" + body);
    }
    assertThat(pdf(body)).hasSize(22).allMatch(line -> line.startsWith("hit"));
  }

  @Test
  void overlappingObjectsAreBounded() {
    assertThat(pdf("1 0 obj(".repeat(20_000)))
        .contains("damaged")
        .noneMatch(line -> line.contains("limit"));
    assertThat(pdf("1 0 obj" + "[".repeat(20_000))).containsExactly("damaged");
    assertThat(unpacked(folder, bytes("No PDF: 1 0 obj" + "[".repeat(20_000)))).isEmpty();
  }
}
