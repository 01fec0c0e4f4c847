package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** EnCase's forensic images. */
public final class Ewf extends Unopened {

  public Ewf() {
    super(
        "EWF",
        FileType.OTHER,
        Magic.text("EVF\t\r\n\377\0"),
        Magic.text("LVF\t\r\n\377\0"),
        Magic.text("EVF2\r\n\201\0"));
  }
}
