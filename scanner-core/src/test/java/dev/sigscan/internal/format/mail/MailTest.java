package dev.sigscan.internal.format.mail;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Database;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.internal.Scans;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MailTest {
  private static final String BASE64 =
      Base64.getEncoder().encodeToString(Scans.bytes(Scans.MARKER));
  private static final String PART = "Content-Transfer-Encoding: base64\n\n" + BASE64 + "\n";
  private static final String MULTI = "From: a\nContent-Type: multipart/mixed; boundary=b\n\n--b\n";

  @TempDir Path folder;

  private List<String> scan(String text) {
    return Scans.unpacked(folder, Scans.bytes(text));
  }

  @Test
  void namesPartsAndNeedsNoFinalBoundary() {
    assertThat(scan(MULTI + "Content-Type: a/b; name*0*=utf-8''%C3%A9; name*1=.x\n" + PART))
        .containsExactly("hit é.x");
  }

  @Test
  void aFromLineInAPartHidesNothing() {
    assertThat(scan("From a\n" + MULTI + "\nx\n\nFrom b\n\n--b\n" + PART + "--b--\n"))
        .containsExactly("hit body");
  }

  @Test
  void reportsWhatCannotBeRead() {
    assertThat(scan("From: a\nContent-Type: application/pkcs7-mime\n\nx"))
        .containsExactly("encrypted");
    assertThat(scan("From: a\nContent-Type: message/partial\n\nx")).containsExactly("unsupported");
  }

  @Test
  void mutatedMailKeepsItsPlainMarker() {
    Random random = new Random(1);
    String mail = MULTI + PART + "--b\nContent-Type: message/rfc822\n\n" + PART + "--b--\n";
    for (int i = 0; i < 100; i++) {
      char[] text = mail.toCharArray();
      text[random.nextInt(text.length)] = (char) random.nextInt(256);
      assertThat(scan(new String(text) + Scans.MARKER))
          .contains("hit")
          .noneMatch(line -> line.startsWith("internal"));
    }
  }

  @Test
  void textThatLooksLikeMailIsClean() {
    assertThat(scan("Date: today\n\n".repeat(500))).isEmpty();
    assertThat(scan("Content-Transfer-Encoding: quoted-printable\nB: =AB\n\n".repeat(500)))
        .isEmpty();
    StringBuilder thread = new StringBuilder();
    for (int i = 0; i < 60; i++) {
      thread.append(
          "Delivered-To: a\nReceived: b\nContent-Type: text/plain\n\n"
              .replaceAll("(?m)^", ">".repeat(i)));
    }
    assertThat(scan(thread.toString())).isEmpty();
  }

  @Test
  void textThatQuotesAHeaderStillHasItsViews() {
    Database database = Scans.database(folder, "a.ndb", "View:7:*:" + Scans.hex("some words here"));
    String mail = "From: a\n\nFrom: b\nContent-Type: text/plain\n\nSOME   Words\nhere\n";
    assertThat(Scans.names(database, Scans.bytes(mail))).containsExactly("View");
  }

  /** Quoted-printable, which the search for base64 cannot make up for. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "To: a\nContent-Type: multipart/mixed\n\n--b\nCTE\n\nBODY\n--b--\n",
        "To: a\nContent-Type: multipart/mixed; boundary=a; boundary=b\n\n--a\n\n--b\nCTE\n\nBODY\n--b--\n",
        "To: a\nContent-Type: text/plain\nContent-Type: multipart/mixed; boundary=b\n\n--b\nCTE\n\nBODY",
        "To: a\nContent-Type: multipart/mixed; boundary=b\n\n--b--\n--b\nCTE\n\nBODY\n",
        "To: a\nContent-Type: multipart/mixed; boundary=b\n\n--bb\nno field\nCTE\nnor this\n\nBODY",
        "To: a\nContent-Transfer-Encoding: quoted printable\n\nBODY",
        "To: a\nContent-Transfer-Encoding: base64\nCTE\n\nBODY",
        "To: a\nContent-Type: message/rfc822\nCTE\n\nTo: b\n\nBODY",
        "To: a\n\nForwarded:\nTo: b\nCTE\n\nBODY",
        "From a\nCTE\n\ntext\n\nFrom b\nTo: c\n\nBODY",
        "\357\273\277\n\nTo: a\nCTE\n\nBODY",
        "--b\nContent-Disposition: form-data; name=f\nCTE\n\nBODY\n--b--\n",
        "\0\1 other data\nMIME-Version: 1.0\nCTE\n\nBODY"
      })
  void readsPartsInEveryWay(String form) {
    String mail =
        form.replace("CTE", "CONTENT-transfer-encoding: Quoted-Printable")
            .replace("BODY", Scans.MARKER.replace(" ", "= \n=20"));
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      assertThat(scan(mail.replace("\n", lineEnd)))
          .isNotEmpty()
          .allMatch(line -> line.startsWith("hit"));
    }
  }

  /** The budget of bytes is far too small for work that grows with the square of the size. */
  @Test
  void anMboxWhoseMultipartsNeverCloseIsReadOnce() {
    StringBuilder mbox = new StringBuilder();
    for (int i = 0; i < 3000; i++) {
      mbox.append(
          ("From a\n" + MULTI + "Content-Transfer-Encoding: base64\n\nYWJj\n\n")
              .replace("b\n", "b" + i + "\n"));
    }
    ScanOptions options = ScanOptions.defaults().withMaxExpandedBytes(3L * mbox.length());
    Scanner scanner =
        new Scanner(Scans.database(folder, "a.db", "M=" + Scans.hex("absent")), options);
    assertThat(scanner.scan(Scans.bytes(mbox.toString())).problems()).isEmpty();
  }

  @Test
  void decodesXmlAndRtf() {
    assertThat(scan("<xdp:xdp><chunk a='>'>&#xA;<![CDATA[" + BASE64 + "]]></chunk>"))
        .contains("hit chunk");
    assertThat(
            scan(
                "{\\rt{\\objdata 4{\\*\\x 99}1\\bin1  7\\'00"
                    + Scans.hex(Scans.MARKER.substring(2))
                    + "}}"))
        .containsExactly("hit object");
  }

  @Test
  void decodesTheCompressedBodyOfTnef() {
    String packed = "\0A Harmle\0ss Marke\0r For Te\10sts" + (char) 0x0e + (char) 0xa0;
    String value = "\0".repeat(8) + "LZFu\0\0\0\0" + packed;
    String list = "\1\0\0\0\2\1\11\20\1\0\0\0" + (char) value.length() + "\0\0\0" + value;
    String tnef = "x\237>\"\0\0\1\3\220\6\0" + (char) list.length() + "\0\0\0" + list + "\0\0";
    assertThat(scan(tnef)).containsExactly("hit body.rtf");
    assertThat(scan(tnef.substring(0, 50))).contains("damaged");
  }
}
