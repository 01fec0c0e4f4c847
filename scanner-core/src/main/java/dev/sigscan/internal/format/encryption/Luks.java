package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;

/** LUKS volumes. */
public final class Luks extends Encrypted {

  public Luks() {
    super("LUKS", Magic.text("LUKS\272\276\0\1"), Magic.text("LUKS\272\276\0\2"));
  }
}
