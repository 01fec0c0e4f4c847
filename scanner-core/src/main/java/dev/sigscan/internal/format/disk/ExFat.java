package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** exFAT file systems. */
public final class ExFat extends Unopened {

  public ExFat() {
    super("exFAT", FileType.OTHER, Magic.text("EXFAT   ").at(3));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.little(11, 8) == 0 && isBetween(probe.byteAt(108), 9, 12);
  }
}
