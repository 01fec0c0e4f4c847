package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** UBI flash images, and the UBIFS file systems in them. */
public final class Ubi extends UnopenedFormat {
  /** The first node's length, 4096, and its type. */
  private static final long SUPERBLOCK = 0x06_0000_1000L;

  public Ubi() {
    super("UBI", FileType.OTHER, Magic.text("UBI#\1\0\0\0"), Magic.hex("31181006"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.has(0, "UBI#") || probe.little(16, 5) == SUPERBLOCK;
  }
}
