package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Disks with an Apple partition map. */
public final class Apm extends UnopenedFormat {

  public Apm() {
    super("APM", FileType.APM, Magic.text("ER"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    long block = probe.big(2, 2);
    return isPowerOfTwo(block, 512, 4096)
        && (probe.has(512, "PM\0\0") || probe.has(block, "PM\0\0"));
  }
}
