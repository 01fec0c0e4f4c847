package dev.sigscan.internal.format.office;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** Microsoft Help 2, and Microsoft Reader's books. */
public final class Hxs extends Unopened {

  public Hxs() {
    super("HXS", FileType.OTHER, Magic.text("ITOLITLS\1\0\0\0"));
  }
}
