package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Apple's HFS and HFS+. */
public final class Hfs extends UnopenedFormat {

  public Hfs() {
    super(
        "HFS",
        FileType.PART_HFSPLUS,
        Magic.text("H+\0\4").at(1024),
        Magic.text("HX\0\5").at(1024),
        Magic.text("BD").at(1024));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    if (!probe.has(1024, "BD")) {
      return isPowerOfTwo(probe.big(1064, 4), 512, 1 << 30);
    }
    long bitmapStart = probe.big(1038, 2);
    long block = probe.big(1044, 4);
    int nameLength = probe.byteAt(1060);
    return bitmapStart == 3
        && isBetween(block, 512, 1 << 25)
        && block % 512 == 0
        && isBetween(nameLength, 1, 27);
  }
}
