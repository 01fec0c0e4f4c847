package dev.sigscan.internal.format.office;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Compiled HTML help. */
public final class Chm extends Unopened {

  public Chm() {
    super("CHM", FileType.MSCHM, Magic.text("ITSF"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.little(4, 4), 1, 255) && probe.little(8, 4) < 4096;
  }
}
