package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;

/** Files that an old antivirus has put in quarantine. */
public final class CryptFf extends Unopened {
  public CryptFf() {
    super("CryptFF", FileType.CRYPTFF, Magic.hex("b6b9acaefeffffff"));
  }

  /** The file follows a header of 16 bytes. */
  @Override
  protected boolean hasSoundHeader(Probe probe) {
    return probe.size() > 16;
  }
}
