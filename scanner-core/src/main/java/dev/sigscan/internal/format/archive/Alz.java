package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** ALZip archives. */
public final class Alz extends Unopened {
  public Alz() {
    super("ALZ", FileType.ALZ, Magic.text("ALZ\1"));
  }
}
