package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Files from lrzip, and from its ancestor rzip. */
public final class Lrzip extends Unopened {

  public Lrzip() {
    super("lrzip", FileType.OTHER, Magic.text("LRZI\0"), Magic.text("RZIP\2"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.byteAt(5) < 16;
  }
}
