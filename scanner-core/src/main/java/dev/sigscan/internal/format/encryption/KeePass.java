package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;

/** KeePass databases, whose entries can have attachments. */
public final class KeePass extends Encrypted {

  public KeePass() {
    super("KeePass", Magic.hex("03d9a29a65fb4bb5"), Magic.hex("03d9a29a67fb4bb5"));
  }
}
