package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** PowerISO's compressed disc images. */
public final class Daa extends Unopened {

  public Daa() {
    super(
        "DAA",
        FileType.OTHER,
        Magic.text("DAA" + "\0".repeat(13)),
        Magic.text("DAA VOL" + "\0".repeat(9)));
  }
}
