package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import java.io.IOException;

/** BitLocker volumes. */
public final class BitLocker extends Encrypted {

  public BitLocker() {
    super("BitLocker", Magic.text("-FVE-FS-").at(3));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.byteAt(0) == 0xeb;
  }
}
