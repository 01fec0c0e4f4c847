package dev.sigscan.internal.filetype;

import static dev.sigscan.internal.filetype.FileType.BINARY_DATA;
import static dev.sigscan.internal.filetype.FileType.GIF;
import static dev.sigscan.internal.filetype.FileType.HTML;
import static dev.sigscan.internal.filetype.FileType.HTML_UTF16;
import static dev.sigscan.internal.filetype.FileType.JAVA;
import static dev.sigscan.internal.filetype.FileType.MACHO_UNIBIN;
import static dev.sigscan.internal.filetype.FileType.MAIL;
import static dev.sigscan.internal.filetype.FileType.MSEXE;
import static dev.sigscan.internal.filetype.FileType.PDF;
import static dev.sigscan.internal.filetype.FileType.POSIX_TAR;
import static dev.sigscan.internal.filetype.FileType.TEXT_ASCII;
import static dev.sigscan.internal.filetype.FileType.TEXT_UTF16BE;
import static dev.sigscan.internal.filetype.FileType.TEXT_UTF16LE;
import static dev.sigscan.internal.filetype.FileType.ZIP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.registry.FormatRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The expected types are those of clamscan 1.4.6, where it has the type. */
class TypeDetectorTest {
  private static final String BINARY = "\7\234\0\1\376\0\203\0";
  private static final String LONG_TEXT = "plain words here\n".repeat(300);
  private final TypeDetector detector = new TypeDetector(List.of(), FormatRegistry.typeRules());

  @Test
  void knowsMagicNumbers() throws IOException {
    assertType("GIF89a%PDF-1.4\n", GIF);
    assertType("From: a\n", MAIL);
    assertType("x".repeat(257) + "ustar", POSIX_TAR);
    assertType("\312\376\272\276\0\0\0\064", JAVA);
    assertType("\312\376\272\276\0\0\0\1", MACHO_UNIBIN);
  }

  @Test
  void sortsTextFromBinary() throws IOException {
    assertType("caf\303\251\033", TEXT_ASCII);
    assertType("\377\376a\0b\0", TEXT_UTF16LE);
    assertType("a\0b\0", TEXT_UTF16BE);
    assertType("x".repeat(1023) + "\0", TEXT_UTF16BE);
    assertType("x".repeat(1024) + "\0", TEXT_ASCII);
    assertType(BINARY, BINARY_DATA);
  }

  @Test
  void ranksMarkersInTheHead() throws IOException {
    assertType(BINARY + "<html>", HTML);
    assertType("<\0h\0t\0m\0l\0>\0", HTML_UTF16);
    assertType(BINARY + "%PDF-1.4\n", PDF);
    assertType("<html>%PDF-1.4\n", HTML);
    assertType("<html>\nFrom: a\nContent-Type: x\n", MAIL);
    assertType("<html>PK\3\4", TEXT_UTF16BE);
    assertType("<html>MZ" + "x".repeat(70) + "PE\0\0", MSEXE);
    assertType("x".repeat(1018) + "<html>", HTML);
    assertType("x".repeat(1022) + "<html>", TEXT_ASCII, HTML);
  }

  @Test
  void findsLaterMarkersOnlyInText() throws IOException {
    assertType("x\nFrom: a\n" + "y".repeat(1700) + "\nContent-Type: x\n", TEXT_ASCII, MAIL);
    assertType(LONG_TEXT + "%PDF-1.4\n", TEXT_ASCII);
    assertType(BINARY.repeat(300) + "<html>", BINARY_DATA);
    assertType("href" + LONG_TEXT + "<a ", TEXT_ASCII);
    assertType("<a " + LONG_TEXT.repeat(20) + "href", TEXT_ASCII, HTML);
    for (int lead = 65525; lead < 65540; lead++) {
      assertType("x".repeat(lead) + "<script", TEXT_ASCII, HTML);
    }
  }

  @Test
  void furtherContainersKeepTheirClamAvType() throws IOException {
    assertType("!<arch>\n<html>", HTML);
    assertType("(\265/\375" + BINARY, BINARY_DATA);
    assertType("]\0\0\200\0" + "\377".repeat(8) + "\0" + BINARY, BINARY_DATA);
    assertType("\0".repeat(32768) + "\1CD001", BINARY_DATA);
  }

  @Test
  void loadedRulesComeFirst() throws IOException {
    TypeDetector extended =
        new TypeDetector(
            List.of(TypeRule.of(0, "GIF", PDF), TypeRule.of(Long.MAX_VALUE, "x", ZIP)),
            FormatRegistry.typeRules());
    assertThat(extended.detect(content("GIF89a"))).isEqualTo(PDF);
    assertThat(extended.detect(content("MZ"))).isEqualTo(MSEXE);
  }

  private void assertType(String bytes, FileType type, FileType... further) throws IOException {
    assertThat(detector.detect(content(bytes))).isEqualTo(type);
    assertThat(detector.alsoIn(type, content(bytes))).containsExactly(further);
  }

  private static Content content(String bytes) {
    return Content.of(bytes.getBytes(StandardCharsets.ISO_8859_1));
  }

  @Test
  void findsMarkersAtTheEdgesOfTheirRanges() throws IOException {
    assertType("x".repeat(510) + "U\252", FileType.MBR);
    assertType("xx-lh5-", FileType.LHA_LZH);
    assertType("xx-pm0-", FileType.LHA_LZH);
    assertType("x\r\r\n", FileType.PYTHON_COMPILED);
    assertType("x".repeat(8) + "\031\4\0\020", FileType.SIS);
    assertType("x".repeat(20) + "\031\4\0\020", FileType.SIS);
    assertType("x%pdf-1.", PDF);
    assertType("x\nMiMe-Version: 1\nContent-Type: ", FileType.MHTML);
    assertType("<?xml version=\"1.0\"?><a progid=\"Word.Document\"?>", FileType.XML_WORD);
    assertType("x".repeat(2048) + "\nreceived: a\ncontent-type: ", TEXT_ASCII, MAIL);
    assertType("x".repeat(2049) + "\nreceived: a\ncontent-type: ", TEXT_ASCII);
    for (int at = 32_750; at < 32_770; at++) {
      assertType("x".repeat(at) + "<iframe", TEXT_ASCII, HTML);
      assertType("<A " + "x".repeat(at) + "hrEF", TEXT_ASCII, HTML);
    }
  }
}
