package dev.sigscan.internal.format.mail;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.Scans;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    assertThat(scan("begin 644 a\n#86)C\n")).containsExactly("damaged");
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
    assertThat(scan("begin with this\n")).isEmpty();
  }

  @Test
  void decodesXmlAndRtf() {
    assertThat(scan("<xdp:xdp><chunk a='>'>&#xA;<![CDATA[" + BASE64 + "]]></chunk>"))
        .containsExactly("hit chunk");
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
