package dev.sigscan.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;

/** The magic bytes by which an embedded file is found, with the checks that rule chance out. */
enum Landmark {
  ZIP("504b0304"),

  RAR("526172211a07"),
  SEVEN_ZIP("377abcaf271c"),
  CAB("4d53434600000000"),
  GZIP("1f8b0800 1f8b0808"),
  BZIP2("314159265359"),
  XZ("fd377a585a00"),
  PDF("255044462d312e 255044462d322e"),
  OLE2("d0cf11e0a1b11ae1"),
  NSIS("efbeadde4e756c6c736f6674496e7374"),
  AUTOIT("994c530a86d6487d41553321454130"),
  PE("50450000"),
  ELF("7f454c46");

  static final long CHANCE = -1;

  private static final int HEADER = 64;
  private static final int LONGEST_DOS_STUB = 1024;

  private final String magics;

  /** Takes hex strings, separated by spaces. */
  Landmark(String magics) {
    this.magics = magics;
  }

  List<byte[]> magics() {
    return Arrays.stream(magics.split(" ")).map(HexFormat.of()::parseHex).toList();
  }

  /** Whether a sound header proves a file. The others also turn up in programs that write them. */
  boolean isProof() {
    return this == ZIP || this == RAR || this == SEVEN_ZIP || this == CAB;
  }

  /** Where the file starts whose magic is at {@code at}, or {@link #CHANCE}. */
  long startOfFile(Content content, long at) throws IOException {
    ByteBuffer head =
        ByteBuffer.wrap(Arrays.copyOf(content.bytes(at, HEADER), HEADER))
            .order(ByteOrder.LITTLE_ENDIAN);
    boolean sound =
        switch (this) {
          case ZIP -> isLocalHeader(head);
          case RAR -> isRarHeader(content, at, head);
          case SEVEN_ZIP -> crc(content, at + 12, 20) == head.getInt(8);
          case CAB ->
              head.getShort(24) == 0x0103
                  && head.getShort(26) != 0
                  && head.getInt(12) == 0
                  && head.getInt(8) > head.getInt(16)
                  && head.getInt(16) >= 44;
          case GZIP -> (head.get(8) & ~6) == 0 && head.get(9) >= -1 && head.get(9) <= 19;
          case BZIP2 -> new String(content.bytes(at - 4, 4), ISO_8859_1).matches("BZh[1-9]");
          case XZ -> crc(content, at + 6, 2) == head.getInt(8);
          case PDF -> head.get(8) == '\n' || head.get(8) == '\r';
          case OLE2 -> head.getShort(28) == (short) 0xfffe;
          case ELF -> (head.get(4) == 1 || head.get(4) == 2) && head.get(6) == 1;
          case NSIS -> at % 512 == 4;
          case PE, AUTOIT -> true;
        };
    if (!sound) {
      return CHANCE;
    }
    return this == PE ? dosHeaderBefore(content, at) : this == BZIP2 ? at - 4 : at;
  }

  private static boolean isLocalHeader(ByteBuffer head) {
    int version = head.get(4);
    int method = head.getShort(8);
    int nameLength = head.getShort(26);
    boolean named = nameLength > 0 && nameLength <= 4096;
    for (int i = 0; i < Math.min(nameLength, HEADER - 30); i++) {
      named &= (head.get(30 + i) & 0xff) >= ' ';
    }
    return named
        && version >= 0
        && version <= 63
        && ((method >= 0 && method <= 20) || (method >= 93 && method <= 99));
  }

  /** Both versions put a checksum on their first block. */
  private static boolean isRarHeader(Content content, long at, ByteBuffer head) throws IOException {
    return head.get(6) == 0
        ? head.get(9) == 0x73
            && (short) crc(content, at + 9, head.getShort(12) - 2) == head.getShort(7)
        : head.get(12) > 0 && crc(content, at + 12, head.get(12) + 1) == head.getInt(8);
  }

  private static long dosHeaderBefore(Content content, long at) throws IOException {
    long from = Math.max(0, at - LONGEST_DOS_STUB);
    ByteBuffer before =
        ByteBuffer.wrap(content.bytes(from, (int) (at - from))).order(ByteOrder.LITTLE_ENDIAN);
    for (int start = before.limit() - 64; start >= 0; start--) {
      if (before.getShort(start) == 0x5a4d && before.getInt(start + 60) == before.limit() - start) {
        return from + start;
      }
    }
    return CHANCE;
  }

  private static int crc(Content content, long from, int length) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(content.bytes(from, length));
    return (int) crc.getValue();
  }
}
