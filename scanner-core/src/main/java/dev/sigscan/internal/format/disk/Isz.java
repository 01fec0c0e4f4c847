package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** UltraISO's compressed disc images. */
public final class Isz extends Unopened {

  public Isz() {
    super("ISZ", FileType.OTHER, Magic.text("IsZ!"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.byteAt(4) >= 48 && probe.byteAt(5) == 1 && probe.little(10, 2) == 2048;
  }
}
