package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** EGG archives. */
public final class Egg extends Unopened {
  public Egg() {
    super("EGG", FileType.EGG, Magic.text("EGGA"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(4, "\0\1");
  }
}
