package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** FreeArc archives. */
public final class FreeArc extends Unopened {

  public FreeArc() {
    super("FreeArc", FileType.OTHER, Magic.text("ArC\1"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(8, "ArC\1");
  }
}
