package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** ALZip archives and their later volumes. */
public final class Alz extends Unopened {

  public Alz() {
    super("ALZ", FileType.ALZ, Magic.text("ALZ\1"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(8, "BLZ\1") || probe.has(4, "\n\0");
  }
}
