package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;

/** LUKS volumes. */
public final class Luks extends Encrypted {

  public Luks() {
    super("LUKS", Magic.text("LUKS\272\276\0\1"), Magic.text("LUKS\272\276\0\2"));
  }

  /** The first 4 KiB are header. */
  @Override
  protected boolean hasSoundHeader(Probe probe) {
    return probe.size() > 4096;
  }
}
