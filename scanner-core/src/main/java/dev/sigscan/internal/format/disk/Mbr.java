package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/**
 * Disks with a DOS partition table. A boot sector alone holds nothing, and is not taken for one.
 */
public final class Mbr extends UnopenedFormat {
  private static final int ACTIVE = 0x80;
  private static final int ISO_DESCRIPTORS = 32768;

  public Mbr() {
    super("MBR", FileType.MBR, Magic.hex("55aa").at(510));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    boolean holdsPartition = false;
    for (int entry = 446; entry < 510; entry += 16) {
      if ((probe.byteAt(entry) & ~ACTIVE) != 0) {
        return false;
      }
      long start = probe.little(entry + 8, 4) * 512;
      holdsPartition |=
          probe.byteAt(entry + 4) != 0
              && probe.little(entry + 12, 4) > 0
              && isBetween(start, 512, probe.size() - 1)
              && !isDiscImage(probe, start);
    }
    return holdsPartition;
  }

  /** A hybrid disc image lists itself as a partition, and that is read as ISO 9660. */
  private static boolean isDiscImage(HeaderProbe probe, long start) throws IOException {
    return start == ISO_DESCRIPTORS && probe.has(start, "\1CD001");
  }
}
