package dev.sigscan.internal.filetype;

import static dev.sigscan.internal.filetype.FileType.BINARY_DATA;
import static dev.sigscan.internal.filetype.FileType.GIF;
import static dev.sigscan.internal.filetype.FileType.GRAPHICS;
import static dev.sigscan.internal.filetype.FileType.HWPOLE2;
import static dev.sigscan.internal.filetype.FileType.IGNORED;
import static dev.sigscan.internal.filetype.FileType.INTERNAL;
import static dev.sigscan.internal.filetype.FileType.JPEG;
import static dev.sigscan.internal.filetype.FileType.LNK;
import static dev.sigscan.internal.filetype.FileType.MACHO;
import static dev.sigscan.internal.filetype.FileType.PNG;
import static dev.sigscan.internal.filetype.FileType.PS;
import static dev.sigscan.internal.filetype.FileType.RIFF;
import static dev.sigscan.internal.filetype.FileType.SCRENC;
import static dev.sigscan.internal.filetype.FileType.TIFF;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The magic numbers of the file types that are not containers, such as images and sound. */
final class MagicNumbers {
  private final List<TypeRule> rules = new ArrayList<>();

  private MagicNumbers() {}

  static List<TypeRule> rules() {
    MagicNumbers table = new MagicNumbers();
    table.addAll();
    return table.rules;
  }

  private void addAll() {
    rules.add(TypeRule.of(4, hex("d0cf11e0a1b11ae1"), HWPOLE2));
    add(MACHO, hex("feedface"), hex("feedfacf"), hex("cefaedfe"), hex("cffaedfe"));
    add(PS, "%!PS-Adobe-");
    add(LNK, hex("4c0000000114020000000000c000000000000046"));
    add(GIF, "GIF");
    add(PNG, "\211PNG");
    add(JPEG, hex("ffd8ff"));
    add(TIFF, "II*\0", "MM");
    add(GRAPHICS, "BM", hex("0000000c6a5020200d0a870a"));
    add(RIFF, "RIFF", "RIFX");
    add(SCRENC, "#@~^");
    add(INTERNAL, "{\n  \"Magic\":\"CLAMJSONv0\"");
    add(BINARY_DATA, hex("000001b3"), hex("000001ba"));
    add(IGNORED, "SQLite format 3\0", "SYMC\1\0", hex("d9d505f920a163d7"));
    add(IGNORED, hex("377f0682002de218"), hex("377f0683002de218"));
    add(IGNORED, "ID3", "OggS", ".RMF", hex("fffb90"), "SIP-HIT (SIP/H");
  }

  private void add(FileType type, String... magics) {
    for (String magic : magics) {
      rules.add(TypeRule.of(0, magic, type));
    }
  }

  static String hex(String digits) {
    return new String(HexFormat.of().parseHex(digits), StandardCharsets.ISO_8859_1);
  }
}
