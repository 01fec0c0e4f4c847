package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** ZPAQ archives. An encrypted one has no magic. */
public final class Zpaq extends UnopenedFormat {

  public Zpaq() {
    super("ZPAQ", FileType.OTHER, Magic.hex("376b5374a03183d38cb228b0d37a5051"), Magic.text("zPQ"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    int block = probe.has(0, "zPQ") ? 0 : 13;
    return isBetween(probe.byteAt(block + 3), 1, 2)
        && probe.byteAt(block + 4) == 1
        && probe.byteAt(block + 7) <= 32
        && probe.byteAt(block + 8) <= 32;
  }
}
