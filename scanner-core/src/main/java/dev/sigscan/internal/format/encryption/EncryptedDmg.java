package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;

/** Apple disk images with a password. */
public final class EncryptedDmg extends Encrypted {

  public EncryptedDmg() {
    super("Apple disk image encryption", Magic.text("encrcdsa\0\0\0\2"));
  }

  /** The first sector is header. */
  @Override
  protected boolean hasSoundHeader(Probe probe) {
    return probe.size() > 512;
  }
}
