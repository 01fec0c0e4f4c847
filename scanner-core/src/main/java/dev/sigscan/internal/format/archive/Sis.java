package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** Symbian installation files. */
public final class Sis extends Unopened {
  public Sis() {
    super("SIS", FileType.SIS, Magic.hex("19040010").at(8), Magic.hex("7a1a2010"));
  }
}
