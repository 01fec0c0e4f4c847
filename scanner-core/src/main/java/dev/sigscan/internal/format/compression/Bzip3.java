package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Files from bzip3. */
public final class Bzip3 extends Unopened {

  public Bzip3() {
    super("bzip3", FileType.OTHER, Magic.text("BZ3v1"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.little(5, 4), 65 << 10, 511 << 20) && probe.byteAt(5) == 0;
  }
}
