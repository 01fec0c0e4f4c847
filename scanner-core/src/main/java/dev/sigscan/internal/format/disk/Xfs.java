package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** XFS file systems. */
public final class Xfs extends Unopened {

  public Xfs() {
    super("XFS", FileType.OTHER, Magic.text("XFSB"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isPowerOfTwo(probe.big(4, 4), 512, 1 << 16);
  }
}
