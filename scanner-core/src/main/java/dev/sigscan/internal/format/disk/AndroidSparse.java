package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Sparse images for fastboot. */
public final class AndroidSparse extends Unopened {

  public AndroidSparse() {
    super("Android sparse image", FileType.OTHER, Magic.hex("3aff26ed0100"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.little(8, 2), 28, 255);
  }
}
