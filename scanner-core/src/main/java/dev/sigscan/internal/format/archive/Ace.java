package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.EmbeddableUnopenedFormat;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import java.io.IOException;

/** ACE archives, also self-extracting ones. */
public final class Ace extends EmbeddableUnopenedFormat {
  private static final int MAIN_HEADER = 0;

  public Ace() {
    super("ACE", FileType.OTHER, Magic.text("**ACE**").at(7));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.byteAt(4) == MAIN_HEADER;
  }

  /** The checksum is the lower half of a CRC-32 without its last inversion. */
  @Override
  public boolean isEmbeddedFile(HeaderProbe probe) throws IOException {
    int length = (int) probe.little(2, 2);
    return hasSoundHeader(probe)
        && length >= 27
        && length < 4096
        && (~probe.crc32(4, length) & 0xffff) == probe.little(0, 2);
  }
}
