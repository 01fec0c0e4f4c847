package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** XAR archives, and so macOS installers. */
public final class Xar extends Unopened {

  public Xar() {
    super("XAR", FileType.XAR, Magic.text("xar!"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.big(4, 2), 28, 255) && probe.big(6, 2) <= 1;
  }
}
