package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import java.io.IOException;

/** Files from {@code openssl enc} with a password. With a raw key there is no magic. */
public final class OpenSsl extends Encrypted {
  public OpenSsl() {
    super("OpenSSL", Magic.text("Salted__"));
  }

  /** Salt and ciphertext are random, so a text that starts with the word is something else. */
  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.size() > 16 && probe.text(8, 64).chars().anyMatch(c -> c > '~' || c < '\t');
  }
}
