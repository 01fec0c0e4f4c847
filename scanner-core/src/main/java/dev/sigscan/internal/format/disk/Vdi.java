package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** VirtualBox's disk images. */
public final class Vdi extends Unopened {

  public Vdi() {
    super("VDI", FileType.OTHER, Magic.hex("7f10dabe").at(64));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.little(68, 2) <= 1 && probe.little(70, 2) <= 1;
  }
}
