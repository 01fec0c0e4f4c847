package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;

/** Files from age. */
public final class Age extends Encrypted {

  public Age() {
    super("age", Magic.text("age-encryption.org/v1\n-> "));
  }
}
