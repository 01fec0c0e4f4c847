package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** The journalling flash file system, in either byte order. */
public final class Jffs2 extends UnopenedFormat {
  /** A node's checksum is a CRC-32 without the inversions, and so differs from one by this. */
  private static final long CRC_OF_ZEROS = 0x6522df69;

  public Jffs2() {
    super("JFFS2", FileType.OTHER, Magic.hex("8519"), Magic.hex("1985"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    long stored = probe.byteAt(0) == 0x85 ? probe.little(8, 4) : probe.big(8, 4);
    return stored == (probe.crc32(0, 8) ^ CRC_OF_ZEROS);
  }
}
