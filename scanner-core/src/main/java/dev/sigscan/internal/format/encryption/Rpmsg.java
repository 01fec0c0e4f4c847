package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;

/** Mail under Microsoft's rights management. */
public final class Rpmsg extends Encrypted {

  public Rpmsg() {
    super("Microsoft rights management", Magic.hex("76e80460c411e386"));
  }
}
