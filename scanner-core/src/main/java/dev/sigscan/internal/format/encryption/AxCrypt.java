package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;

/** Files from AxCrypt. */
public final class AxCrypt extends Encrypted {

  public AxCrypt() {
    super("AxCrypt", Magic.hex("c0b9072e4f93f146a015792ca1d9e821"));
  }
}
