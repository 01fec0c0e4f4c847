package dev.sigscan.internal.filetype;

import static dev.sigscan.internal.filetype.FileType.APM;
import static dev.sigscan.internal.filetype.FileType.ARJSFX;
import static dev.sigscan.internal.filetype.FileType.AUTOIT;
import static dev.sigscan.internal.filetype.FileType.CABSFX;
import static dev.sigscan.internal.filetype.FileType.HTML;
import static dev.sigscan.internal.filetype.FileType.JAVA;
import static dev.sigscan.internal.filetype.FileType.LHA_LZH;
import static dev.sigscan.internal.filetype.FileType.MACHO_UNIBIN;
import static dev.sigscan.internal.filetype.FileType.MAIL;
import static dev.sigscan.internal.filetype.FileType.MBR;
import static dev.sigscan.internal.filetype.FileType.MHTML;
import static dev.sigscan.internal.filetype.FileType.MSEXE;
import static dev.sigscan.internal.filetype.FileType.NULSFT;
import static dev.sigscan.internal.filetype.FileType.PDF;
import static dev.sigscan.internal.filetype.FileType.PYTHON_COMPILED;
import static dev.sigscan.internal.filetype.FileType.RARSFX;
import static dev.sigscan.internal.filetype.FileType.SEVEN_ZIPSFX;
import static dev.sigscan.internal.filetype.FileType.SIS;
import static dev.sigscan.internal.filetype.FileType.XDP;
import static dev.sigscan.internal.filetype.FileType.XML_HWP;
import static dev.sigscan.internal.filetype.FileType.XML_WORD;
import static dev.sigscan.internal.filetype.FileType.XML_XL;
import static dev.sigscan.internal.filetype.FileType.ZIPSFX;
import static dev.sigscan.internal.filetype.MagicNumbers.hex;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The patterns by which ClamAV tells the type of a file that has no magic number, from its first
 * bytes read as Latin-1.
 */
final class TypePatterns {
  /** How far into a text the headers that make it mail can reach. */
  static final int MAIL_REACH = 4200;

  private static final int ANYWHERE = Integer.MAX_VALUE;
  private static final String CONTENT_TYPE = "\n[Cc]ontent-[Tt]ype: ";
  private static final String MIME_VERSION = "(?i:mime)-[Vv]ersion: ";
  private static final String XML = "<?xml version=\"1.0\"";

  /** These outrank all others, and among them the one that ends last wins. */
  private static final List<Marker> DECISIVE =
      List.of(
          new Marker(MSEXE, ANYWHERE, "MZ", ".{60,300}?PE\0\0"),
          new Marker(ZIPSFX, ANYWHERE, "PK\3\4", ""),
          new Marker(RARSFX, ANYWHERE, "Rar!\032\7\0", ""),
          new Marker(SEVEN_ZIPSFX, ANYWHERE, hex("377abcaf271c"), ""),
          new Marker(ARJSFX, ANYWHERE, hex("60ea"), ".{7}[\0\1\2]\2"),
          new Marker(CABSFX, ANYWHERE, "MSCF\0\0\0\0", ""),
          new Marker(NULSFT, ANYWHERE, hex("efbeadde") + "NullsoftInst", ""),
          new Marker(AUTOIT, ANYWHERE, hex("a3484bbe986c4aa9994c530a86d6487d"), "AU3!EA0[56]"),
          new Marker(APM, 0, "ER", ".{510}PM\0\0"),
          new Marker(XDP, ANYWHERE, "<xdp:xdp", ""),
          new Marker(XML_XL, 0, XML, ".*?<(.:)?Workbook"),
          new Marker(XML_WORD, 0, XML, ".*?(<(.:)?wordDocument|progid=\"Word\\.Document\"\\?>)"),
          new Marker(XML_HWP, 0, hex("efbbbf") + XML, ".*?<HWPML"),
          new Marker(MHTML, 0, "", MIME_VERSION + ".*?" + CONTENT_TYPE),
          new Marker(MHTML, ANYWHERE, "\n", MIME_VERSION + ".*?" + CONTENT_TYPE));

  private static final List<Marker> MAIL_HEADERS =
      List.of(
          new Marker(MAIL, 1024, "\n", "[Ff]rom: .{0,1024}?\n" + MIME_VERSION),
          new Marker(MAIL, 1024, "\n", "([Ff]rom: |" + MIME_VERSION + ").{0,2048}?" + CONTENT_TYPE),
          new Marker(MAIL, 1024, "\n", "[Mm]essage-[Ii]d: .{0,1024}?" + CONTENT_TYPE),
          new Marker(MAIL, 2048, "\n", "[Rr]eceived: .{0,2048}?" + CONTENT_TYPE),
          new Marker(MAIL, 1024, "Delivered-To:", ".{0,256}?Received:"));

  /** These rank below mail and HTML, and the first that fits wins. */
  private static final List<Marker> WEAK =
      List.of(
          new Marker(MBR, 0, "", ".{510}U\252"),
          new Marker(LHA_LZH, 0, "", "..-(lh[0-7dx]|lz[s45]|pm0)-"),
          new Marker(PYTHON_COMPILED, 0, "", ".[\013\014\r\362\363]\r\n"),
          new Marker(JAVA, 0, hex("cafebabe000000"), "[\\x20-\\x3f]"),
          new Marker(MACHO_UNIBIN, 0, hex("cafebabe000000"), "[\\x00-\\x1f]"),
          new Marker(SIS, 0, "", ".{8,20}\031\4\0\020"),
          new Marker(PDF, ANYWHERE, "%", "(PDF|pdf)-.\\."));

  /** An archive inside other content gives the whole no type, but it hides the weaker markers. */
  private static final Set<FileType> EMBEDDED = Set.of(ZIPSFX, RARSFX, SEVEN_ZIPSFX, ARJSFX);

  private TypePatterns() {}

  static @Nullable FileType typeOf(String head) {
    FileType decisive = lastDecisive(head);
    if (decisive != null) {
      return EMBEDDED.contains(decisive) ? null : decisive;
    }
    if (hasMailHeaders(head)) {
      return MAIL;
    }
    if (HtmlTags.occurIn(head)) {
      return HTML;
    }
    return WEAK.stream()
        .filter(marker -> marker.lastEnd(head) >= 0)
        .map(Marker::type)
        .findFirst()
        .orElse(null);
  }

  static boolean hasMailHeaders(String head) {
    return MAIL_HEADERS.stream().anyMatch(marker -> marker.lastEnd(head) >= 0);
  }

  private static @Nullable FileType lastDecisive(String head) {
    FileType type = null;
    int last = -1;
    for (Marker marker : DECISIVE) {
      int end = marker.lastEnd(head);
      if (end > last) {
        last = end;
        type = marker.type();
      }
    }
    return type;
  }

  /** A literal that starts at or before {@code latestStart}, and what must follow it. */
  private record Marker(FileType type, int latestStart, String literal, Pattern rest) {
    Marker(FileType type, int latestStart, String literal, String rest) {
      this(type, latestStart, literal, Pattern.compile(rest, Pattern.DOTALL));
    }

    /** Where the last match ends, or -1. */
    int lastEnd(String head) {
      int at = head.indexOf(literal);
      if (at < 0) {
        return -1;
      }
      Matcher matcher = rest.matcher(head);
      int end = -1;
      for (;
          at >= 0 && at <= latestStart && at < head.length();
          at = head.indexOf(literal, at + 1)) {
        if (matcher.region(at + literal.length(), head.length()).lookingAt()) {
          end = matcher.end();
        }
      }
      return end;
    }
  }
}
