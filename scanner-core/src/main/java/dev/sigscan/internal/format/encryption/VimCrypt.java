package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import java.io.IOException;

/** Files that Vim has saved with a key. */
public final class VimCrypt extends Encrypted {

  public VimCrypt() {
    super("Vim", Magic.text("VimCrypt~0"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(11, "!");
  }
}
