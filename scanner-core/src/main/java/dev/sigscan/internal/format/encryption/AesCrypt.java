package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;

/** Files from AES Crypt. */
public final class AesCrypt extends Encrypted {

  public AesCrypt() {
    super("AES Crypt", Magic.text("AES\2\0\0"), Magic.text("AES\3\0\0"));
  }
}
