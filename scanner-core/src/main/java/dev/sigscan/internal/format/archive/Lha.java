package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** LHA and LArc archives. */
public final class Lha extends Unopened {
  public Lha() {
    super("LHA", FileType.LHA_LZH, Magic.text("-l").at(2), Magic.text("-pm").at(2));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.text(2, 5).matches("-(lh[0-7dx]|lz[s45]|pm0)-");
  }
}
