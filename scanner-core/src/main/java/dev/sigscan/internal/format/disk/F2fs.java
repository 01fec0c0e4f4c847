package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** The flash-friendly file system. */
public final class F2fs extends Unopened {

  public F2fs() {
    super("F2FS", FileType.OTHER, Magic.hex("1020f5f2").at(1024));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.little(1032, 4), 9, 16);
  }
}
