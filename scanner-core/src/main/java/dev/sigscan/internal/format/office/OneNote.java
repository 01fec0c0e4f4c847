package dev.sigscan.internal.format.office;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** OneNote sections. */
public final class OneNote extends Unopened {
  public OneNote() {
    super("OneNote", FileType.ONENOTE, Magic.hex("e4525c7b8cd8a74daeb15378d02996d3"));
  }
}
