package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Zoo archives. */
public final class Zoo extends Unopened {

  public Zoo() {
    super("Zoo", FileType.OTHER, Magic.hex("dca7c4fd").at(20));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    // The first entry's place, and its negation.
    return probe.little(24, 4) + probe.little(28, 4) == 1L << 32;
  }
}
