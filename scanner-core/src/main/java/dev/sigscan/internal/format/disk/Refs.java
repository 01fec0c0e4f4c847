package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Microsoft's resilient file system. */
public final class Refs extends Unopened {

  public Refs() {
    super("ReFS", FileType.OTHER, Magic.text("ReFS\0\0\0\0").at(3));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(16, "FSRS");
  }
}
