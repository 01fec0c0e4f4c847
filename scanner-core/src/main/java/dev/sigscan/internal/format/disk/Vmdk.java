package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** VMware's sparse disk images. A flat one is a text and a raw disk. */
public final class Vmdk extends Unopened {

  public Vmdk() {
    super("VMDK", FileType.OTHER, Magic.text("KDMV"), Magic.text("COWD"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.little(4, 4), 1, 3);
  }
}
