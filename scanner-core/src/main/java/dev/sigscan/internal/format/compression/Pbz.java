package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Apple's compression in blocks, as in Apple Archives and the payloads of installers. */
public final class Pbz extends Unopened {

  public Pbz() {
    super("pbz", FileType.OTHER, Magic.text("pbz"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return "xe4zbf".indexOf(probe.byteAt(3)) >= 0 && isBetween(probe.big(4, 8), 1, 1L << 32);
  }
}
