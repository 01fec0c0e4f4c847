package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** The enhanced read-only file system. */
public final class Erofs extends UnopenedFormat {

  public Erofs() {
    super("EROFS", FileType.OTHER, Magic.hex("e2e1f5e0").at(1024));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    int blockBits = probe.byteAt(1036);
    int extraSlots = probe.byteAt(1037);
    return isBetween(blockBits, 9, 16) && extraSlots < 16;
  }
}
