package dev.sigscan.internal.authoring;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sigscan.internal.filetype.Target;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;

/**
 * The smallest header that makes a file pass for a PE, ELF, HTML or other target. The programs
 * cannot be run.
 */
final class FileTemplate {
  /** Where the one section of a program starts. */
  static final int SECTION = 0x200;

  /** Far enough into the section for the offsets that count back from it. */
  static final int ENTRY = SECTION + 0x400;

  private static final int PE_ADDRESS = 0x1000;

  private FileTemplate() {}

  /** The first bytes of a file of that size. */
  static byte[] head(Target target, int size) {
    return switch (target) {
      case PE -> pe(size);
      case ELF -> elf(size);
      case HTML -> text("<html><head></head><body>");
      case MAIL -> text("From: sample@example.org\nSubject: sample\n\n");
      case PDF -> text("%PDF-1.4\n");
      case GRAPHICS -> text("GIF89a");
      case FLASH -> text("FWS");
      case OLE2 -> HexFormat.of().parseHex("d0cf11e0a1b11ae1");
      case JAVA -> HexFormat.of().parseHex("cafebabe00000034");
      default -> new byte[0];
    };
  }

  private static byte[] text(String text) {
    return text.getBytes(US_ASCII);
  }

  /** It names no machine and is not marked as an executable image. */
  private static byte[] pe(int size) {
    int header = 0x40;
    int optional = header + 24;
    int section = optional + 224;
    ByteBuffer out = ByteBuffer.allocate(SECTION).order(ByteOrder.LITTLE_ENDIAN);
    out.put(text("MZ")).putInt(0x3c, header).put(header, text("PE"));
    out.putShort(header + 6, (short) 1).putShort(header + 20, (short) (section - optional));
    out.putShort(optional, (short) 0x10b).putInt(optional + 16, PE_ADDRESS + ENTRY - SECTION);
    out.putInt(optional + 32, PE_ADDRESS).putInt(optional + 36, SECTION);
    out.putInt(optional + 60, SECTION).putInt(optional + 92, 16);
    out.put(section, text(".sample")).putInt(section + 8, size - SECTION);
    out.putInt(section + 12, PE_ADDRESS).putInt(section + 16, size - SECTION);
    return out.putInt(section + 20, SECTION).array();
  }

  /** It names no machine, and its one segment is not executable. */
  private static byte[] elf(int size) {
    int segment = 52;
    ByteBuffer out = ByteBuffer.allocate(SECTION).order(ByteOrder.LITTLE_ENDIAN);
    out.put(text("\177ELF\1\1\1")).putInt(24, ENTRY).putInt(28, segment);
    out.putShort(42, (short) 32).putShort(44, (short) 1).putShort(46, (short) 40);
    return out.putInt(segment, 1).putInt(segment + 16, size).putInt(segment + 20, size).array();
  }
}
