package dev.sigscan.internal.format.office.rtf;

import static dev.sigscan.internal.Scans.MARKER;
import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.hex;
import static dev.sigscan.internal.Scans.unpacked;
import static dev.sigscan.internal.format.office.OfficeFiles.little;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RtfTest {
  /** Its pieces are too short to be found as bare runs of hex. */
  private static final String DATA = hex(MARKER);

  @TempDir Path folder;

  private List<String> rtf(String body) {
    return unpacked(folder, bytes("{\\rtf1" + body + "}"));
  }

  private static String object(String file) {
    String packaged =
        "\2\0a.txt\0c\0\0\0\3\0" + little(2, 4) + "t\0" + little(file.length(), 4) + file;
    return hex(
        "\1\5\0\0\2\0\0\0"
            + little(8, 4)
            + "Package\0"
            + "\0".repeat(8)
            + little(packaged.length(), 4)
            + packaged);
  }

  @Test
  void picturesAndObjects() {
    assertThat(
            rtf(
                "{\\pict{\\*\\picprop{\\sp{\\sn a}{\\sv 1}}}\\pngblip{\\*\\blipuid abc}"
                    + DATA
                    + "}"))
        .containsExactly("hit picture");
    assertThat(rtf("{\\object{\\*\\objdata " + object(MARKER) + "}}")).containsExactly("hit a.txt");
    assertThat(rtf("{\\pict 00{\\objdata " + object(MARKER) + "}}")).contains("hit a.txt");
  }

  @Test
  void noiseThatSomeReaderPassesOver() {
    for (String noise :
        List.of(
            "{\\author abc}",
            "{\\*\\unknown abc}",
            "{\\b abc}",
            "{{\\comment a}}",
            "\\par\r\n",
            "\\b123 ",
            "xyz",
            "\\'41",
            "\\{",
            "\\bin0 ")) {
      for (int at : List.of(20, 21)) {
        assertThat(rtf("{\\objdata " + DATA.substring(0, at) + noise + DATA.substring(at) + "}"))
            .as("%s at %d", noise, at)
            .contains("hit object")
            .allMatch(line -> line.startsWith("hit"));
      }
    }
  }

  @Test
  void digitsThatSomeReaderCounts() {
    String middle = DATA.substring(20, 30);
    for (String digits :
        List.of(
            "{" + middle + "}",
            "{\\*\\b " + middle + "}{\\author abc}",
            "{\\author " + middle + "}",
            "{\\*\\unknown abc}{\\i " + middle + "}",
            "7\\'00" + middle,
            "\\bin5 " + MARKER.substring(10, 15),
            "7\\bin5 " + MARKER.substring(10, 15))) {
      assertThat(rtf("{\\objdata " + DATA.substring(0, 20) + digits + DATA.substring(30) + "}"))
          .as(digits)
          .contains("hit object");
    }
    assertThat(rtf("{\\pict 7" + DATA + "}")).contains("hit picture");
  }

  @Test
  void onlyMissingDataIsDamage() {
    String object = "{\\rtf1{\\objdata " + object("harmless");
    assertThat(unpacked(folder, bytes(object))).isEmpty();
    assertThat(unpacked(folder, bytes(object.substring(0, object.length() - 4))))
        .containsExactly("damaged");
    assertThat(rtf("\\bin99999 {\\objdata " + object(MARKER) + "}")).containsExactly("hit a.txt");
  }

  @Test
  void wrappedHtml() {
    assertThat(
            rtf(
                "\\fromhtml1{\\fonttbl{\\f0 Arial;}}{\\*\\htmltag64 <p>\\'41}\\htmlrtf x{\\htmlrtf0 "
                    + MARKER.substring(1, 9)
                    + "}y\\htmlrtf0 {\\*\\mhtmltag z}\r\n"
                    + MARKER.substring(9)))
        .contains("hit body.html");
  }
}
