package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Recognition;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Btrfs file systems. */
public final class Btrfs extends UnopenedFormat {
  private static final int SUPERBLOCK = 1 << 16;

  public Btrfs() {
    super("Btrfs", FileType.OTHER, Magic.text("_BHRfS_M").at(SUPERBLOCK + 64));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.little(SUPERBLOCK + 48, 8) == SUPERBLOCK;
  }

  /** The data start after the first MiB, so smaller files are spared the read. */
  @Override
  public Recognition recognise(HeaderProbe probe) throws IOException {
    return probe.size() > 1 << 20 ? super.recognise(probe) : Recognition.NONE;
  }
}
