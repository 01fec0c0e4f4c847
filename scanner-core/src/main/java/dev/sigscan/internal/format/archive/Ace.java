package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.EmbeddableUnopened;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import java.io.IOException;

/** ACE archives, also self-extracting ones. */
public final class Ace extends EmbeddableUnopened {
  private static final int MAIN_HEADER = 0;

  public Ace() {
    super("ACE", FileType.OTHER, Magic.text("**ACE**").at(7));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.byteAt(4) == MAIN_HEADER;
  }

  /** The checksum is the lower half of a CRC-32 without its last inversion. */
  @Override
  public boolean isEmbeddedFile(Probe probe) throws IOException {
    int length = (int) probe.little(2, 2);
    return hasSoundHeader(probe)
        && length >= 27
        && length < 4096
        && (~probe.crc32(4, length) & 0xffff) == probe.little(0, 2);
  }
}
