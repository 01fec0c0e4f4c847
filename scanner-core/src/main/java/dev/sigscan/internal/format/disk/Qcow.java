package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** QEMU's disk images: QCOW, QCOW2 and QED. */
public final class Qcow extends Unopened {

  public Qcow() {
    super("QCOW", FileType.OTHER, Magic.text("QFI\373"), Magic.text("QED\0"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(0, "QED")
        ? isPowerOfTwo(probe.little(4, 4), 4096, 1 << 26)
        : isBetween(probe.big(4, 4), 1, 3);
  }
}
