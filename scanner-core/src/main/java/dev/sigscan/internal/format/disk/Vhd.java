package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Recognition;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Virtual PC's disk images. A dynamic one starts with a copy of its footer. */
public final class Vhd extends UnopenedFormat {

  public Vhd() {
    super("VHD", FileType.OTHER);
  }

  /** The footer is the last sector, which early versions wrote one byte short. */
  @Override
  public Recognition recognise(HeaderProbe probe) throws IOException {
    long last = (probe.size() - 1) / 512 * 512;
    return Recognition.certainIf(
        isFooter(probe, 0) || (probe.size() - last >= 511 && isFooter(probe, last)));
  }

  private static boolean isFooter(HeaderProbe probe, long at) throws IOException {
    return probe.has(at, "conectix")
        && probe.big(at + 12, 2) == 1
        && isBetween(probe.big(at + 60, 4), 2, 4);
  }
}
