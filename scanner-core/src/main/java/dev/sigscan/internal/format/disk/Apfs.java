package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Apple's file system. */
public final class Apfs extends Unopened {

  public Apfs() {
    super("APFS", FileType.OTHER, Magic.text("NXSB").at(32));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isPowerOfTwo(probe.little(36, 4), 4096, 1 << 16);
  }
}
