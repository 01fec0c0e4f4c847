package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Apple's LZFSE streams. */
public final class Lzfse extends Unopened {

  public Lzfse() {
    super("LZFSE", FileType.OTHER, Magic.text("bvx1"), Magic.text("bvx2"), Magic.text("bvxn"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(probe.size() - 4, "bvx$");
  }
}
