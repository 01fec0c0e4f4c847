package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Files from Shkarin's PPMd program. */
public final class Ppmd extends Unopened {

  public Ppmd() {
    super("PPMd", FileType.OTHER, Magic.hex("8fafac84"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.byteAt(9) >> 4, 6, 11)
        && probe.byteAt(7) == 0
        && (probe.little(10, 2) & 0x3fff) <= 512;
  }
}
