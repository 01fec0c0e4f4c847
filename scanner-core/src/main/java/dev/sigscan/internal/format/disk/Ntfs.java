package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** NTFS file systems. */
public final class Ntfs extends Unopened {

  public Ntfs() {
    super("NTFS", FileType.OTHER, Magic.text("NTFS    ").at(3));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isPowerOfTwo(probe.little(11, 2), 256, 4096) && probe.size() > 512;
  }
}
