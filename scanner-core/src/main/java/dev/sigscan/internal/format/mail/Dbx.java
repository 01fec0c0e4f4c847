package dev.sigscan.internal.format.mail;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;

/** Outlook Express's mail folders. */
public final class Dbx extends Unopened {

  public Dbx() {
    super("DBX", FileType.OTHER, Magic.hex("cfad12fec5fd746f"));
  }

  /** The header has a fixed size. */
  @Override
  protected boolean hasSoundHeader(Probe probe) {
    return probe.size() > 9404;
  }
}
