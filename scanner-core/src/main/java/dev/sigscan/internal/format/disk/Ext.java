package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** The file systems ext2, ext3 and ext4. */
public final class Ext extends UnopenedFormat {

  public Ext() {
    super("ext", FileType.OTHER, Magic.hex("53ef").at(1080));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    long inodes = probe.little(1024, 4);
    long firstDataBlock = probe.little(1044, 4);
    long blockShift = probe.little(1048, 4);
    long blocksPerGroup = probe.little(1056, 4);
    long inodesPerGroup = probe.little(1064, 4);
    long revision = probe.little(1100, 4);
    return isBetween(inodesPerGroup, 1, inodes)
        && inodes % inodesPerGroup == 0
        && firstDataBlock <= 1
        && blockShift <= 6
        && blocksPerGroup > 0
        && revision <= 1;
  }
}
