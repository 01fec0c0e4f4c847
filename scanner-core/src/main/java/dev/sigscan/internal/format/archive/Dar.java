package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Slices of a Disk ARchive. */
public final class Dar extends Unopened {

  public Dar() {
    super("dar", FileType.OTHER, Magic.hex("0000007b"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return "TNE".indexOf(probe.byteAt(14)) >= 0
        && "TNS".indexOf(probe.byteAt(15)) >= 0
        && probe.big(4, 4) != 0;
  }
}
