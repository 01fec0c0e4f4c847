package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.EmbeddableUnopenedFormat;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import java.io.IOException;

/** Compressed ROM file systems, in either byte order. */
public final class Cramfs extends EmbeddableUnopenedFormat {
  private static final long MAGIC = 0x28cd3d45;

  public Cramfs() {
    super("cramfs", FileType.OTHER, Magic.text("Compressed ROMFS").at(16));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.little(0, 4) == MAGIC || probe.big(0, 4) == MAGIC;
  }
}
